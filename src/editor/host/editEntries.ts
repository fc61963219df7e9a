import * as vscode from 'vscode';
import { isObject } from '../../core/unknowns';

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
