import * as vscode from 'vscode';
import { isCell } from './notebooks';
import { nameOfTab } from './tabs';

/** Activates documents for commands that work only on the active editor, and then restores the user's tab. */
export class ActiveEditorSwitch {
  private readonly usersTab = activeGroup().activeTab;
  /** The documents whose tabs `show` opened, and `restore` closes. */
  private readonly openedTabs = new Set<string>();
  private hasChanged = false;

  /** Resolves to whether the document became the active editor. */
  async show(document: vscode.TextDocument, selection?: vscode.Range): Promise<boolean> {
    if (!textTabOf(String(document.uri))) this.openedTabs.add(String(document.uri));
    this.hasChanged = true;
    await vscode.window.showTextDocument(document, { preview: false, selection });
    return vscode.window.activeTextEditor?.document === document;
  }

  /** Drops a document's unsaved edits, or rereads its file. VS Code can do that only for the active editor. */
  async revert(document: vscode.TextDocument): Promise<void> {
    const { version } = document;
    if ((await this.show(document)) && document.version === version)
      await vscode.commands.executeCommand('workbench.action.files.revert');
  }

  /** Saves a document with no save actions. Resolves to whether that worked. */
  async saveAsItIs(document: vscode.TextDocument): Promise<boolean> {
    if (await this.show(document)) await vscode.commands.executeCommand('workbench.action.files.saveWithoutFormatting');
    return !document.isDirty;
  }

  async restore(): Promise<void> {
    if (!this.hasChanged) return;
    this.hasChanged = false;
    const { usersTab } = this;
    const index = activeGroup().tabs.findIndex((tab) => usersTab && nameOfTab(tab) === nameOfTab(usersTab));
    if (index >= 0) await vscode.commands.executeCommand('workbench.action.openEditorAtIndex', index);
    const openedTabs = [...this.openedTabs].flatMap((uri) => textTabOf(uri) ?? []).filter(({ isDirty }) => !isDirty);
    this.openedTabs.clear();
    if (openedTabs.length > 0) await vscode.window.tabGroups.close(openedTabs, true);
  }
}

/**
 * Call after a write that changed a file's bytes but not its text. VS Code refuses to save the document until it has
 * reread the file, which otherwise waits for its watcher or for the editor to be shown again.
 */
export async function rereadIfVisible(document: vscode.TextDocument | undefined): Promise<void> {
  const editor = vscode.window.visibleTextEditors.find((one) => one.document === document);
  if (!editor || editor.document.isDirty || isCell(editor.document)) return;
  const front = new ActiveEditorSwitch();
  await front.revert(editor.document);
  await front.restore();
}

function activeGroup(): vscode.TabGroup {
  return vscode.window.tabGroups.activeTabGroup;
}

function textTabOf(uri: string): vscode.Tab | undefined {
  return activeGroup().tabs.find(({ input }) => input instanceof vscode.TabInputText && String(input.uri) === uri);
}
