import type * as vscode from 'vscode';
import { cellOf } from '../../core/markers/cells';
import type { Resource } from '../../core/markers/resource';
import type { Host } from './host';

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
