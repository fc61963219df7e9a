import * as vscode from 'vscode';
import { serialQueue } from '../../core/concurrency';
import { nameOfTab, uriOfTab } from './tabs';

/**
 * Opens tabs in the background. That needs a private option, so the first tab is opened alone as a test. If it comes to
 * the front, it is closed again and no more are opened.
 */
export class BackgroundOpener {
  private readonly inTurn = serialQueue();
  private isOptionHonoured: boolean | undefined;

  constructor(private readonly privateOptions: object = { background: true }) {}

  /** Resolves to whether the file got a tab. */
  async open(uri: vscode.Uri, column: vscode.ViewColumn): Promise<boolean> {
    if (this.isOptionHonoured === undefined) {
      const watched = await this.inTurn(() =>
        this.isOptionHonoured === undefined ? this.openWatched(uri, column) : undefined,
      );
      if (watched !== undefined) return watched;
    }
    if (this.isOptionHonoured) await this.send(uri, column);
    return this.isOptionHonoured === true;
  }

  private async openWatched(uri: vscode.Uri, column: vscode.ViewColumn): Promise<boolean> {
    const before = groupAt(column)?.activeTab;
    await this.send(uri, column);
    const front = groupAt(column)?.activeTab;
    // In a group with no other tab it comes to the front either way.
    if (!before || !front || indexOf(before, column) < 0 || isTabOf(before, uri)) return true;
    this.isOptionHonoured = !isTabOf(front, uri);
    if (this.isOptionHonoured) return true;

    // Closing an unsaved document would ask a question.
    const { isDirty } = front;
    if (!isDirty) await vscode.window.tabGroups.close(front, true);
    await bringBack(before, column);
    return isDirty;
  }

  private async send(uri: vscode.Uri, viewColumn: vscode.ViewColumn): Promise<void> {
    const options = { ...this.privateOptions, preview: false, preserveFocus: true, viewColumn };
    // Naming the text editor keeps a notebook's or another extension's own from opening.
    await vscode.commands.executeCommand('vscode.openWith', uri, 'default', options);
  }
}

/** Closing a tab usually activates the previous one, but a setting can change that. */
async function bringBack(tab: vscode.Tab, viewColumn: vscode.ViewColumn): Promise<void> {
  const group = groupAt(viewColumn);
  const index = indexOf(tab, viewColumn);
  if (!group || index < 0 || group.tabs[index]?.isActive) return;
  const { input, isPreview: preview } = tab;
  const options = { viewColumn, preview, preserveFocus: true };
  if (input instanceof vscode.TabInputText) await vscode.window.showTextDocument(input.uri, options);
  else if (input instanceof vscode.TabInputTextDiff)
    await vscode.commands.executeCommand('vscode.diff', input.original, input.modified, tab.label, options);
  else if (input instanceof vscode.TabInputCustom)
    await vscode.commands.executeCommand('vscode.openWith', input.uri, input.viewType, options);
  else if (input instanceof vscode.TabInputNotebook)
    await vscode.commands.executeCommand('vscode.openWith', input.uri, input.notebookType, options);
  else if (group.isActive) await vscode.commands.executeCommand('workbench.action.openEditorAtIndex', index);
}

function groupAt(column: vscode.ViewColumn): vscode.TabGroup | undefined {
  return vscode.window.tabGroups.all.find(({ viewColumn }) => viewColumn === column);
}

function indexOf(tab: vscode.Tab, column: vscode.ViewColumn): number {
  return groupAt(column)?.tabs.findIndex((other) => nameOfTab(other) === nameOfTab(tab)) ?? -1;
}

function isTabOf(tab: vscode.Tab, uri: vscode.Uri): boolean {
  return String(uriOfTab(tab)) === String(uri);
}
