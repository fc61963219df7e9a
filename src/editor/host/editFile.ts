import * as vscode from 'vscode';
import type { Resource } from '../../core/markers/resource';
import type { TextEdit } from '../../core/text/range';
import { editDocument } from './edits';
import { hazardsIn, reopen } from './encodings';
import type { FileAccess } from './host';

/** Edits one file without harm to its encoding, and saves it unless it had unsaved edits. Rejects with the cause. */
export async function editFile(
  access: FileAccess,
  resource: Resource,
  editsFor: (document: vscode.TextDocument) => readonly TextEdit[],
): Promise<void> {
  const document = await vscode.workspace.openTextDocument(access.texts.uriOf(resource));
  const hazardOf = await hazardsIn(access, resource);
  const edits = editsFor(document);
  if (edits.length === 0) return;

  const hazard = hazardOf(edits);
  const unfit = hazard?.remedy && (await reopen(access, [resource], new Map([[resource, hazard.remedy]])));
  if (hazard && unfit?.size !== 0) throw new Error(hazard.reason);

  const { isDirty } = document;
  if (!(await editDocument(document, edits))) throw new Error('VS Code refused the edit.');
  if (!isDirty && !(await document.save())) throw new Error('It could not be saved.');
}
