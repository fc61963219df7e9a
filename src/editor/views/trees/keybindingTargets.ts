import * as vscode from 'vscode';
import { serialQueue } from '../../../core/concurrency';
import { prepareKeyCommands, registerCommands } from '../../host/commands';
import type { TreeNode } from './treeNodes';

/** Enough to outlast a redraw, which takes one round trip to the window for each level of the tree. */
const MAX_ATTEMPTS = 12;

/**
 * While VS Code redraws a tree, it says that no row is focused or selected. A key that comes then waits for the rows,
 * and later keys wait behind it.
 */
export function registerKeybindingTargets(pane: string, view: vscode.TreeView<TreeNode>): vscode.Disposable {
  const inTurn = serialQueue();
  let focused: unknown;

  /** VS Code fills in `$focusedTreeItem` only for a command that comes from the window. */
  const askForFocus = async (): Promise<unknown> => {
    const args = { $treeViewId: `markers.${pane}`, $focusedTreeItem: true };
    await vscode.commands.executeCommand('runCommands', { commands: [{ command: `markers.${pane}.noteFocus`, args }] });
    return focused;
  };

  /** Captures the selection now, since another redraw may begin before the command runs. */
  const selected = (): unknown => {
    const { selection } = view;
    const markerIds = selection.flatMap((node) => ('markerIds' in node ? node.markerIds : []));
    return selection.length > 0 && { markerIds, pane };
  };

  const prepare = (argument: unknown): Promise<unknown> => {
    const isForFocus = Array.isArray(argument);
    let row: unknown = isForFocus ? argument[0] : selected();
    return inTurn(async () => {
      for (let asked = 0; !row && asked < MAX_ATTEMPTS; asked++) {
        const focus = await askForFocus();
        row = isForFocus ? focus : selected();
      }
      return isForFocus ? [row, { pane }] : row || argument;
    });
  };

  return vscode.Disposable.from(
    registerCommands({ [`${pane}.noteFocus`]: (row) => void (focused = row) }),
    prepareKeyCommands(pane, prepare),
  );
}
