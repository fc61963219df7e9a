import * as vscode from 'vscode';
import type { Resource } from '../../../core/markers/resource';
import type { Range } from '../../../core/text/range';
import type { Workbench } from '../../config/workbench';
import { toEditorRange } from '../../host/ranges';
import { uriOfTab } from '../../host/tabs';

/** The files of the active diff editor: the old side if it has the cursor, and then the new side. */
export function sidesOfActiveDiff({ resources }: Workbench): Resource[] {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  if (!(input instanceof vscode.TabInputTextDiff)) return [];
  const focused = vscode.window.activeTextEditor?.document.uri;
  const isOnOldSide = focused?.toString() === input.original.toString();
  return [...(isOnOldSide ? [input.original] : []), input.modified].map((uri) => resources.of(uri));
}

/**
 * Reveals a range in a visible diff of the file, since opening the file would cover the diff with a plain editor.
 * Resolves to false if there is no such diff, or a plain editor shows the file in a group that is as good.
 */
export async function revealInDiff(workbench: Workbench, resource: Resource, range: Range): Promise<boolean> {
  const { activeTextEditor: editor, tabGroups } = vscode.window;
  const isWanted = (uri: vscode.Uri | undefined): boolean => !!uri && workbench.resources.of(uri) === resource;
  const selection = toEditorRange(range);
  const { activeTab } = tabGroups.activeTabGroup;

  // This also handles a diff's old side, and editors that the API has no tab type for, such as the multi-file diff.
  const isPlain =
    activeTab?.input instanceof vscode.TabInputText || activeTab?.input instanceof vscode.TabInputNotebook;
  if (editor && isWanted(editor.document.uri) && !isPlain && !(activeTab && isWanted(uriOfTab(activeTab)))) {
    editor.selection = new vscode.Selection(selection.start, selection.end);
    editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    return true;
  }

  const isDiff = ({ input }: vscode.Tab): boolean => input instanceof vscode.TabInputTextDiff;
  const [tab] = tabGroups.all
    .flatMap((group) => (group.activeTab && isWanted(uriOfTab(group.activeTab)) ? [group.activeTab] : []))
    .sort((a, b) => Number(b.group.isActive) - Number(a.group.isActive) || Number(isDiff(a)) - Number(isDiff(b)));
  if (!(tab?.input instanceof vscode.TabInputTextDiff)) return false;
  const options = { selection, viewColumn: tab.group.viewColumn, preview: tab.isPreview };
  await vscode.commands.executeCommand('vscode.diff', tab.input.original, tab.input.modified, tab.label, options);
  return true;
}
