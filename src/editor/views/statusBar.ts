import * as vscode from 'vscode';
import { explainDifference } from '../../core/listings/countDifference';
import { countOf, narrowingAndDoubtOf } from '../../core/listings/summary';
import { counted } from '../../core/text/wording';
import type { Workbench } from '../config/workbench';
import type { ViewModel } from './panes/viewModel';
import { ProblemTally } from './problemTally';

/** The count of the Problems view, which unlike VS Code's own obeys filters and suppressions. */
export function showProblemCount(workbench: Workbench, model: ViewModel): vscode.Disposable {
  const { activity, resources } = workbench;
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
    item.tooltip = [`Markers: ${breakdown.join(', ')}`, narrowing, ...difference].filter(Boolean).join('\n');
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
