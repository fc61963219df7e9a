import * as vscode from 'vscode';
import type { Folders } from '../../../core/markers/folders';
import { shownCommand } from '../../../core/tools/projectCheck';
import { withoutIcons } from '../../host/messages';
import type { Check } from './check';

/** Shows the commands, and resolves to those that are ticked on Enter. */
export async function askWhichChecks(
  checks: readonly Check[],
  isTicked: (check: Check) => boolean,
  folders: Folders,
): Promise<Check[] | undefined> {
  const items = checks.map((check) => {
    const { title, evidence = 'markers.json', missing, folder, declaration } = check;
    const where = folders.all.length > 1 ? `${folders.placeOf(folder).name}/${evidence}` : evidence;
    return {
      check,
      picked: isTicked(check),
      label: withoutIcons(title),
      description: withoutIcons(missing === undefined ? where : `${where} · Not installed. ${missing}`),
      detail: withoutIcons(shownCommand(declaration.command)),
    };
  });
  const picked = await vscode.window.showQuickPick(items, {
    title: 'Check Project',
    placeHolder: 'Press Enter to run the ticked commands. Your choice is remembered.',
    canPickMany: true,
    ignoreFocusOut: true,
    matchOnDescription: true,
  });
  return picked?.map(({ check }) => check);
}
