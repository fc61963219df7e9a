import * as vscode from 'vscode';

/** Whether VS Code saves a document's edits by itself, in whichever mode. */
export function hasAutoSave(document: vscode.TextDocument): boolean {
  return !document.isUntitled && vscode.workspace.getConfiguration('files', document).get('autoSave') !== 'off';
}
