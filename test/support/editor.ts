// For integration tests, which run inside the extension host.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import * as vscode from 'vscode';
import type { MarkersApi } from '../../src/api';
import { eventually, until } from './wait';

export { eventually, until } from './wait';

/** The checkout, for fixtures and examples. */
export const projectRoot = process.env.MARKERS_TEST_ROOT!;
/** The workspace folder. In a multi-root scenario, the parent of the folders. */
const workspace = vscode.Uri.file(process.env.MARKERS_TEST_WORKSPACE!);

export async function api(): Promise<MarkersApi> {
  const extension = vscode.extensions.getExtension<MarkersApi>('marker-workbench.marker-workbench');
  assert.ok(extension, 'Marker Workbench is not installed, or not enabled in this workspace');
  return extension.activate();
}

export function uriOf(relativePath = ''): vscode.Uri {
  return vscode.Uri.file(join(workspace.fsPath, relativePath));
}

/** Writes a file on disk, with any folders that it needs. */
export async function write(relativePath: string, content: string | Uint8Array): Promise<vscode.Uri> {
  const uri = uriOf(relativePath);
  await vscode.workspace.fs.writeFile(uri, typeof content === 'string' ? Buffer.from(content) : content);
  return uri;
}

/** Shows a file in a tab of its own. With `content`, writes the file first. */
export async function open(file: string | vscode.Uri, content?: string): Promise<vscode.TextEditor> {
  const uri = typeof file === 'string' ? uriOf(file) : file;
  if (content !== undefined) await vscode.workspace.fs.writeFile(uri, Buffer.from(content));
  const editor = await vscode.window.showTextDocument(uri, { preview: false });
  // VS Code may still hold the document from an earlier test that used the same name.
  if (content !== undefined && editor.document.getText() !== content) {
    await vscode.commands.executeCommand('workbench.action.files.revert');
  }
  return editor;
}

/** Resolves once VS Code's watcher has reported all changes so far, which it does in order. */
export async function whenWatcherHasCaughtUp(): Promise<void> {
  // A name of its own, or a late report from an earlier call would end this one.
  const name = `last-change-${randomUUID()}`;
  const watcher = vscode.workspace.createFileSystemWatcher(`**/${name}`);
  let isReported = false;
  watcher.onDidCreate(() => (isReported = true));
  watcher.onDidChange(() => (isReported = true));
  // The watcher misses a write while it restarts, as it does when `files.watcherExclude` changes.
  const writeUnlessReported = async () => isReported || void (await write(name, ''));
  await until(writeUnlessReported, 'the watcher to report').finally(() => watcher.dispose());
  await vscode.workspace.fs.delete(uriOf(name), { useTrash: false });
  await (await api()).whenIdle();
}

/** Reverts and closes all editors and empties the workspace. Markers are left to the test. */
export async function reset(): Promise<void> {
  const { commands, window } = vscode;
  for (const document of vscode.workspace.textDocuments) {
    if (!document.isDirty || document.isClosed) continue;
    await window.showTextDocument(document);
    await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await commands.executeCommand('workbench.action.closeAllEditors');
  await until(() => window.tabGroups.all.every(({ tabs }) => tabs.length === 0), 'all tabs to close');

  const { fs, workspaceFolders } = vscode.workspace;
  for (const folder of workspaceFolders?.map(({ uri }) => uri) ?? [workspace]) {
    // On Windows, a folder stays while a file in it is being read.
    await eventually(async () => {
      for (const [name] of await fs.readDirectory(folder))
        await fs.delete(vscode.Uri.joinPath(folder, name), { recursive: true, useTrash: false });
    });
  }
}
