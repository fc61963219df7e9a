import * as vscode from 'vscode';
import type { Marker } from '../../../core/markers/marker';
import { listed } from '../../../core/text/wording';
import { shownCommand } from '../../../core/tools/projectCheck';
import { withoutIcons } from '../../host/messages';
import type { Checks } from '../../sources/tools/index';

/** Offers to run the tools behind some diagnostics, to cover closed files too. False if the user cancels. */
export async function offerToRunTools({ problems, project }: Checks, markers: readonly Marker[]): Promise<boolean> {
  const checks = await problems.unrunBehind(markers);
  if (checks.length === 0) return true;
  const run = {
    label: withoutIcons(`Run ${listed([...new Set(checks.map(({ title }) => title))])} First`),
    description: 'Finds the problems in closed files too',
    detail: withoutIcons([...new Set(checks.map(({ declaration }) => shownCommand(declaration.command)))].join('; ')),
  };
  const picked = await vscode.window.showQuickPick([run, { label: 'Fix Only What Is Listed' }], {
    title: 'Fix All Like This',
    placeHolder: 'The project has not been checked yet',
  });
  return picked === run ? project.runBeforeFixing(checks) : picked !== undefined;
}
