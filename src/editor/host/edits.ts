import * as vscode from 'vscode';
import { editsBetween } from '../../core/text/difference';
import type { TextEdit } from '../../core/text/range';
import { toEditorRange } from './ranges';

export function toEditorEdits(edits: readonly TextEdit[]): vscode.TextEdit[] {
  return edits.map(({ range, text }) => vscode.TextEdit.replace(toEditorRange(range), text));
}

/** Resolves to whether VS Code made the edits. */
export async function editDocument({ uri }: vscode.TextDocument, edits: readonly TextEdit[]): Promise<boolean> {
  const edit = new vscode.WorkspaceEdit();
  edit.set(uri, toEditorEdits(edits));
  return edits.length === 0 || vscode.workspace.applyEdit(edit);
}

/** Changes only what differs, so that cursors and markers stay. */
export function setText(document: vscode.TextDocument, text: string): Promise<boolean> {
  return editDocument(document, editsBetween(document.getText(), text));
}
