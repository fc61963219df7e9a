import * as vscode from 'vscode';
import { isInNotebook } from '../../core/model/markers/notebookCells';
import type { Resource } from '../../core/model/markers/resource';
import type { TextEdit } from '../../core/model/text/range';
import { editDocument, prepareToSaveNotebooks } from './edits';
import type { FileAccess } from './host';
import { hazardsIn, reopen } from './reopenWithEncoding';
import { WriteAccess, type Bounds } from './writeAccess';

/**
 * Edits one file without harm to its encoding, and saves it unless it had unsaved edits. Rejects with the cause.
 * @param bounds by default, a file that seems to be in the workspace must really be
 */
export async function editFile(
  access: FileAccess,
  resource: Resource,
  editsFor: (document: vscode.TextDocument) => readonly TextEdit[],
  bounds: Bounds = access.resources.folders.folderOf(resource) ? 'workspace' : 'anywhere',
): Promise<void> {
  await access.texts.loadCells([resource]);
  const document = await vscode.workspace.openTextDocument(access.texts.uriOf(resource));
  const hazardOf = await hazardsIn(access, resource);
  const refusal = await new WriteAccess(access, bounds).refusalToEdit(resource);
  const edits = editsFor(document);
  if (edits.length === 0) return;
  if (refusal) throw new Error(`It ${refusal}`);

  const hazard = hazardOf(edits);
  const unfit = hazard?.remedy && (await reopen(access, [resource], new Map([[resource, hazard.remedy]])));
  if (hazard && unfit?.size !== 0) throw new Error(hazard.reason);

  const { isDirty } = document;
  const saveNotebook = prepareToSaveNotebooks(access, [resource]);
  if (!(await editDocument(document, edits))) throw new Error('VS Code refused the edit.');
  if (isInNotebook(resource)) await saveNotebook();
  else if (!isDirty && !(await document.save())) throw new Error('It could not be saved.');
}
