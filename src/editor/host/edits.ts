import * as vscode from 'vscode';
import { cellOf } from '../../core/model/markers/notebookCells';
import type { Resource } from '../../core/model/markers/resource';
import { editsBetween } from '../../core/model/text/difference';
import type { TextEdit } from '../../core/model/text/range';
import { isObject } from '../../core/unknownValues';
import type { Host } from './host';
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

type EditEntry = Record<string, unknown>;

/**
 * All entries of a workspace edit, in order. The public API lists only text edits, and hides snippets and file
 * operations. If the private list is unusable, an extra empty entry stands for those.
 */
export function entriesOf(edit: vscode.WorkspaceEdit): EditEntry[] {
  const listed = edit.entries().flatMap(([uri, edits]) => edits.map((one) => ({ uri, edit: one })));
  const all = privateEntriesOf(edit);
  const agrees = all?.filter((entry) => entry.edit instanceof vscode.TextEdit).length === listed.length;
  return all && agrees ? all : [...listed, {}];
}

function privateEntriesOf(edit: vscode.WorkspaceEdit): EditEntry[] | undefined {
  try {
    const all = (edit as { _allEntries?: () => unknown })._allEntries?.();
    return Array.isArray(all) && all.every(isObject) ? all : undefined;
  } catch {
    return undefined;
  }
}

/**
 * VS Code does not save a notebook after an edit of its cells. Call this before the edit and the returned function
 * after it, to save the notebooks that had no unsaved edits.
 */
export function prepareToSaveNotebooks(
  { resources }: Pick<Host, 'resources'>,
  edited: Iterable<Resource>,
  isWanted: (notebook: vscode.NotebookDocument) => boolean = () => true,
): () => Promise<void> {
  const notebooks = [...edited].flatMap((resource) => (cellOf(resource) && resources.notebooks.at(resource)) || []);
  const clean = [...new Set(notebooks)].filter((one) => !one.isDirty && !one.isUntitled && isWanted(one));
  return async () => {
    for (const notebook of clean) await notebook.save();
  };
}
