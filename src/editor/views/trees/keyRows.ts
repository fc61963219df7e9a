import * as vscode from 'vscode';
import { takingTurns } from '../../../core/turns';
import { prepareKeyCommands, registerCommands } from '../../host/commands';

/** A redraw takes a round trip to the window for each level of the tree, and so does each question. */
const MAX_QUESTIONS = 30;

/**
 * While VS Code redraws a tree, it says that no row is focused or selected. A key that comes then waits for the rows,
 * and later keys wait behind it.
 */
export function registerKeyRows(pane: string, view: vscode.TreeView<unknown>): vscode.Disposable {
  const inTurn = takingTurns();
  let focused: unknown;

  /** VS Code fills the placeholder in only for a command that comes from the window. */
  const askForFocus = async (): Promise<unknown> => {
    const args = { $treeViewId: `markers.${pane}`, $focusedTreeItem: true };
    await vscode.commands.executeCommand('runCommands', { commands: [{ command: `markers.${pane}.noteFocus`, args }] });
    return focused;
  };

  const withRows = async (argument: unknown): Promise<unknown> => {
    if (!Array.isArray(argument)) {
      for (let asked = 0; view.selection.length === 0 && asked < MAX_QUESTIONS; asked++) await askForFocus();
      return argument;
    }
    let row: unknown = argument[0];
    for (let asked = 0; !row && asked < MAX_QUESTIONS; asked++) row = await askForFocus();
    return [row, { pane }];
  };

  return vscode.Disposable.from(
    registerCommands({ [`${pane}.noteFocus`]: (row) => void (focused = row) }),
    prepareKeyCommands(pane, (argument) => inTurn(() => withRows(argument))),
  );
}
