import * as vscode from 'vscode';
import { whenFree } from '../../node/storage/heldFiles';

/** Writes a file on any file system, and waits briefly if another program holds it. */
export function writeBytes(uri: vscode.Uri, content: Uint8Array | string): Promise<void> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return whenFree(uri.fsPath, () => vscode.workspace.fs.writeFile(uri, bytes));
}
