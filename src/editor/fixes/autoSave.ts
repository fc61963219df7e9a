import * as vscode from 'vscode';
import { SILENT_JOB } from '../host/jobs';
import { after, waitUntil } from '../host/waiting';

const SAVE_MILLISECONDS = 2000;

/** Whether VS Code saves a document's edits by itself, in whichever mode. */
export function hasAutoSave(document: vscode.TextDocument): boolean {
  return !document.isUntitled && vscode.workspace.getConfiguration('files', document).get('autoSave') !== 'off';
}

/** When auto save starts at the same moment, `save` can resolve before the document is saved. */
export async function saveNow(document: vscode.TextDocument): Promise<void> {
  await document.save();
  if (hasAutoSave(document)) await waitUntil(() => !document.isDirty, after(SAVE_MILLISECONDS), SILENT_JOB.signal);
}
