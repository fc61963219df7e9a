import * as vscode from 'vscode';
import type { Folders } from '../../../core/model/markers/folders';
import { shownCommand } from '../../../core/sources/tools/projectCheck';
import { withoutIcons } from '../../host/messages';
import type { CheckChoices } from './checkChoices';
import type { Check } from './checkSetup';

interface Item extends vscode.QuickPickItem {
  readonly check?: Check;
}

/** Shows the commands, and resolves to what is ticked on Enter. */
export async function askWhichChecks(
  checks: readonly Check[],
  choices: CheckChoices,
  folders: Folders,
): Promise<{ checks: Check[]; keepsUpToDate: boolean } | undefined> {
  const commands = checks.map((check): Item => {
    const { title, evidence = 'markers.json', missing, folder, declaration } = check;
    const where = folders.all.length > 1 ? `${folders.placeOf(folder).name}/${evidence}` : evidence;
    return {
      check,
      picked: choices.isTicked(check),
      label: withoutIcons(title),
      description: withoutIcons(missing === undefined ? where : `${where} · Not installed. ${missing}`),
      detail: withoutIcons(shownCommand(declaration.command)),
    };
  });
  const keep: Item = {
    label: 'Keep Checks Up to Date',
    detail: 'Run the ticked commands again when files change',
    picked: choices.offersUpToDate,
  };
  const items: Item[] = [...commands, { label: '', kind: vscode.QuickPickItemKind.Separator }, keep];
  const picked = await vscode.window.showQuickPick(items, {
    title: 'Check Project',
    placeHolder: 'Press Enter to run the ticked commands. Your choice is remembered.',
    canPickMany: true,
    ignoreFocusOut: true,
    matchOnDescription: true,
  });
  return picked && { checks: picked.flatMap(({ check }) => check ?? []), keepsUpToDate: picked.includes(keep) };
}
