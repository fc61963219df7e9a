import * as vscode from 'vscode';
import { isObject } from '../../core/unknowns';

export type EditEntry = Record<string, unknown>;

/**
 * All that an edit holds, in order. The public API lists its text edits only, and hides even that there are snippets or
 * operations on files. So if the private list fails us, an empty entry stands for what else there may be.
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
