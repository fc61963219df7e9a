import * as vscode from 'vscode';
import { EMPTY_CONFIG } from '../../core/declarations/starter';
import type { Resource } from '../../core/markers/resource';
import { editsBetween } from '../../core/text/difference';
import { messageOf } from '../../core/unknowns';
import { editFile } from '../host/editFile';
import { ensureConfig } from './openConfig';
import type { Workbench } from './workbench';

/**
 * Changes a folder's markers.json, which is created if need be, and resolves when the change applies. It goes through
 * the editor, which keeps the encoding and the user's unsaved edits; a file that had those is left unsaved.
 */
export async function editConfig(
  workbench: Workbench,
  folder: Resource,
  change: (text: string) => string,
): Promise<void> {
  const uri = await ensureConfig(workbench, folder, EMPTY_CONFIG);
  try {
    const editsFor = (document: vscode.TextDocument) => editsBetween(document.getText(), change(document.getText()));
    await editFile(workbench, workbench.resources.of(uri), editsFor, 'workspace');
  } catch (error) {
    throw new Error(`Cannot change ${vscode.workspace.asRelativePath(uri)}. ${messageOf(error)}`, { cause: error });
  }
  await workbench.configuration.load();
}
