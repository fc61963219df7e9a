import * as vscode from 'vscode';
import { checkSummaryOf } from '../../../core/closedFiles/summary';
import { Owner } from '../../../core/markers/marker';
import { nameOf, type Resource } from '../../../core/markers/resource';
import type { Workbench } from '../../config/workbench';
import { inform, withoutIcons } from '../../host/messages';

/** Shows what Check Files found, with a button that lists the files that got no answer. */
export async function tellChecked(
  { store, texts }: Workbench,
  { files, unchecked, tabless }: { files: readonly Resource[]; unchecked: readonly Resource[]; tabless: number },
): Promise<void> {
  const found = files.flatMap((file) => store.at(file).filter(({ owner }) => owner === Owner.checked));
  const hints = found.filter(({ attributes }) => attributes.severity === 'hint').length;
  const summary = checkSummaryOf({
    checked: files.length - unchecked.length,
    unchecked: unchecked.length,
    tabless,
    problems: found.length - hints,
    hints,
  });
  if (!(await inform(summary, ...(unchecked.length > 0 ? ['Show Not Checked'] : [])))) return;

  const items = unchecked.map((file) => {
    const uri = texts.uriOf(file);
    return { uri, label: withoutIcons(nameOf(file)), description: withoutIcons(vscode.workspace.asRelativePath(uri)) };
  });
  const picked = await vscode.window.showQuickPick(items, { title: 'Files Not Checked', matchOnDescription: true });
  if (picked) await vscode.commands.executeCommand('vscode.open', picked.uri);
}
