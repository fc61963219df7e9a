import * as vscode from 'vscode';
import { countOf, narrowingOf } from '../../core/listings/summary';
import { counted } from '../../core/text/wording';
import type { Workbench } from '../config/workbench';
import type { ViewModel } from './panes/viewModel';

/** The count of the Problems view, which unlike VS Code's own obeys filters and suppressions. */
export function showProblemCount({ activity, resources }: Workbench, model: ViewModel): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('problems', vscode.StatusBarAlignment.Left, 49);
  item.name = 'Markers: Problems';
  item.command = 'markers.problems.focus';

  const updating = activity.debounce(100, () => {
    const { listing } = model;
    const { root, total, plan } = listing;
    const breakdown = (['error', 'warning', 'info'] as const).map((severity) =>
      counted(root.countOf(severity), severity),
    );
    const narrowing = narrowingOf(plan, resources.folders);
    item.text = `$(${narrowing ? 'filter-filled' : 'checklist'}) ${countOf(listing)} ${total === 1 ? 'problem' : 'problems'}`;
    item.tooltip = [`Markers: ${breakdown.join(', ')}`, narrowing].filter(Boolean).join('\n');
    item.accessibilityInformation = { label: `Problems: ${countOf(listing)}` };
    if (total > 0) item.show();
    else item.hide();
  });
  updating.schedule();
  return vscode.Disposable.from(
    item,
    updating,
    model.onDidChange(() => updating.schedule()),
  );
}
