import { readFile, stat } from 'node:fs/promises';
import * as vscode from 'vscode';
import { tooLarge } from '../../core/model/text/wording';
import { whenFree } from '../../node/storage/heldFiles';

/** The file exists but must not be read. Retrying will not help until it changes. */
export class RefusedFileError extends Error {}
export class TooLargeError extends RefusedFileError {}

/** The bytes of a plain file within a size limit. Reading a pipe or a device instead would never end. */
export async function readBytes(uri: vscode.Uri, maxBytes: number): Promise<Uint8Array> {
  // Each call of `workspace.fs` first asks the window, which is busy while we start and while it edits many files.
  const isOnDisk = uri.scheme === 'file';
  const { isFile, size } = await (isOnDisk ? factsOnDisk(uri) : factsElsewhere(uri));
  if (!isFile) throw new RefusedFileError('It is not a file.');
  if (size > maxBytes) throw new TooLargeError(tooLarge(maxBytes));
  return isOnDisk ? readFile(uri.fsPath) : vscode.workspace.fs.readFile(uri);
}

interface Facts {
  readonly isFile: boolean;
  readonly size: number;
}

async function factsOnDisk({ fsPath }: vscode.Uri): Promise<Facts> {
  const stats = await stat(fsPath);
  return { isFile: stats.isFile(), size: stats.size };
}

async function factsElsewhere(uri: vscode.Uri): Promise<Facts> {
  const { type, size } = await vscode.workspace.fs.stat(uri);
  if (type === vscode.FileType.SymbolicLink) throw vscode.FileSystemError.FileNotFound(uri);
  return { isFile: (type & vscode.FileType.File) !== 0, size };
}

/** Writes a file on any file system, and waits briefly if another program holds it. */
export function writeBytes(uri: vscode.Uri, content: Uint8Array | string): Promise<void> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return whenFree(uri.fsPath, () => vscode.workspace.fs.writeFile(uri, bytes));
}
