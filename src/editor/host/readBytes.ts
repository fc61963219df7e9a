import { statSync } from 'node:fs';
import * as vscode from 'vscode';
import { tooLarge } from '../../core/text/wording';

/** A file that is there, but is not to be read. Trying again will not help until it changes. */
export class RefusedFileError extends Error {}
export class TooLargeError extends RefusedFileError {}

/** The bytes of a plain file within a size limit. Reading a pipe or a device instead would never end. */
export async function readBytes(uri: vscode.Uri, maxBytes: number): Promise<Uint8Array> {
  // `workspace.fs` first asks the window, which is busy while we start. Most files that we look for are not there.
  if (uri.scheme === 'file' && isAbsent(uri.fsPath)) throw vscode.FileSystemError.FileNotFound(uri);
  const { type, size } = await vscode.workspace.fs.stat(uri);
  if (type === vscode.FileType.SymbolicLink) throw vscode.FileSystemError.FileNotFound(uri);
  if (!(type & vscode.FileType.File)) throw new RefusedFileError('It is not a file.');
  if (size > maxBytes) throw new TooLargeError(tooLarge(maxBytes));
  return vscode.workspace.fs.readFile(uri);
}

function isAbsent(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false }) === undefined;
  } catch {
    return false;
  }
}
