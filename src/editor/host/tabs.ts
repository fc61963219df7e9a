import * as vscode from 'vscode';

export function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs);
}

/** The file that a tab shows; of a diff, the new side. */
export function uriOfTab({ input }: vscode.Tab): vscode.Uri | undefined {
  if (input instanceof vscode.TabInputTextDiff || input instanceof vscode.TabInputNotebookDiff) return input.modified;
  const hasUri =
    input instanceof vscode.TabInputText ||
    input instanceof vscode.TabInputCustom ||
    input instanceof vscode.TabInputNotebook;
  return hasUri ? input.uri : undefined;
}

export function urisWithTabs(): Set<string> {
  return new Set(allTabs().flatMap((tab) => uriOfTab(tab)?.toString() ?? []));
}

export function tabsOf(uri: vscode.Uri): vscode.Tab[] {
  return allTabs().filter((tab) => uriOfTab(tab)?.toString() === uri.toString());
}

/** A key that identifies a tab, since VS Code may replace the tab's object. */
export function nameOfTab(tab: vscode.Tab): string {
  return `${tab.label} ${String(uriOfTab(tab))}`;
}
