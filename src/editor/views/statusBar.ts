import * as vscode from 'vscode';
import { tally } from '../../core/model/markers/deltas';
import type { Marker } from '../../core/model/markers/marker';
import { counted } from '../../core/model/text/wording';
import { notesAbove } from '../../core/presentation/listings/folderNote';
import { countOf, narrowingAndDoubtOf } from '../../core/presentation/listings/labels';
import { countCategoryOf, explainDifference, type CountCategory } from '../../core/presentation/listings/problemCounts';
import { forEachSliced } from '../../node/forEachSliced';
import type { Workbench } from '../config/workbench';
import type { Debounced } from '../host/backgroundActivity';
import { Lifetime } from '../host/lifetime';
import { MAX_PER_FILE } from './diagnosticPublisher';
import type { ViewModel } from './panes/viewModel';

/** The count of the Problems view, which unlike VS Code's own obeys filters and suppressions. */
export function showProblemCount(workbench: Workbench, model: ViewModel): vscode.Disposable {
  const { activity, configuration, resources, store } = workbench;
  const item = vscode.window.createStatusBarItem('problems', vscode.StatusBarAlignment.Left, 49);
  item.name = 'Markers: Problems';
  item.command = 'markers.problems.focus';

  const updating = activity.debounce(100, () => {
    const { listing } = model;
    const { root, total, plan } = listing;
    const breakdown = (['error', 'warning', 'info'] as const).map((severity) =>
      counted(root.countOf(severity), severity),
    );
    const narrowing = narrowingAndDoubtOf(plan, resources.folders);
    item.text = `$(${narrowing ? 'filter-filled' : 'checklist'}) ${countOf(listing)} ${total === 1 ? 'problem' : 'problems'}`;
    const { byCategory, theirs } = tally;
    const difference = explainDifference({
      byCategory,
      theirs,
      included: total,
      shown: root.size,
      showsHints: plan.showsHints,
    });
    const notes = [...notesAbove(listing, 'problems', store, configuration.registry).values()].map(
      ({ message }) => message,
    );
    item.tooltip = [`Markers: ${breakdown.join(', ')}`, narrowing, ...notes, ...difference].filter(Boolean).join('\n');
    item.accessibilityInformation = { label: `Problems: ${countOf(listing)}` };
    if (total + theirs > 0) item.show();
    else item.hide();
  });
  const tally: ProblemTally = new ProblemTally(workbench, () => updating.schedule());
  updating.schedule();
  return vscode.Disposable.from(
    item,
    updating,
    tally,
    model.onDidChange(() => updating.schedule()),
  );
}

/** Counts problems incrementally, both by our rules and by VS Code's. */
class ProblemTally extends Lifetime {
  private readonly theirCounts = new Map<string, number>();
  private readonly stale = new Map<string, vscode.Uri>();
  private readonly counting: Debounced;

  byCategory: Record<CountCategory, number> = { both: 0, hidden: 0, kept: 0, hint: 0, underHint: 0 };
  theirs = 0;

  constructor(
    private readonly workbench: Workbench,
    private readonly onChange: () => void,
  ) {
    super();
    const { activity, configuration, store } = workbench;
    this.counting = this.own(activity.debounce(500, () => this.countTheirs()));
    this.own(vscode.languages.onDidChangeDiagnostics(({ uris }) => this.invalidate(uris)));
    this.own(configuration.onDidChange(() => this.recount()));
    this.recount();
    this.own(store.onDidChange((deltas) => tally(deltas, (marker, change) => this.count(marker, change))));
    this.invalidate(vscode.languages.getDiagnostics().map(([uri]) => uri));
  }

  private recount(): void {
    const markers = this.workbench.store.find({ type: 'problem' });
    // Deltas that are still pending are already in `markers`, and must not count twice.
    this.workbench.store.flush();
    this.byCategory = { both: 0, hidden: 0, kept: 0, hint: 0, underHint: 0 };
    for (const marker of markers) this.count(marker, 1);
  }

  private count(marker: Marker, change: number): void {
    const category = countCategoryOf(marker, this.workbench.configuration.registry);
    if (category) this.byCategory[category] += change;
  }

  private invalidate(uris: readonly vscode.Uri[]): void {
    for (const uri of uris) this.stale.set(uri.toString(), uri);
    this.counting.schedule();
  }

  private async countTheirs(): Promise<void> {
    await forEachSliced(this.stale, ([key, uri]) => {
      this.stale.delete(key);
      const all = vscode.languages.getDiagnostics(uri);
      const count = Math.min(
        all.filter(({ severity }) => severity !== vscode.DiagnosticSeverity.Hint).length,
        MAX_PER_FILE,
      );
      this.theirs += count - (this.theirCounts.get(key) ?? 0);
      if (count > 0) this.theirCounts.set(key, count);
      else this.theirCounts.delete(key);
    });
    this.onChange();
  }
}
