import * as vscode from 'vscode';
import { standingOf, type Standing } from '../../core/listings/countDifference';
import { tally } from '../../core/markers/deltas';
import type { Marker } from '../../core/markers/marker';
import { forEachSliced } from '../../node/slices';
import type { Workbench } from '../config/workbench';
import type { Debounced } from '../host/activity';
import { Lifetime } from '../host/lifetime';
import { MAX_PER_FILE } from './publisher';

/** Counts problems incrementally, both by our rules and by VS Code's. */
export class ProblemTally extends Lifetime {
  private readonly theirCounts = new Map<string, number>();
  private readonly stale = new Map<string, vscode.Uri>();
  private readonly counting: Debounced;

  byCategory: Record<Standing, number> = { both: 0, hidden: 0, kept: 0, hint: 0, underHint: 0 };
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
    const category = standingOf(marker, this.workbench.configuration.registry);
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
