import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { getOrCreate, listOf } from '../../core/collections';
import { fileOf } from '../../core/model/markers/notebookCells';
import { relativePath, type Resource } from '../../core/model/markers/resource';
import { GitIgnores } from '../../node/git/gitIgnores';
import { setGitProgram } from '../../node/git/settingsAndIndex';
import type { Host } from './host';

/** Keeps `gitProgram()` up to date with `git.path`, and false in Restricted Mode. */
export function followGitProgram(): vscode.Disposable {
  const update = (): void => {
    // The user's own value only: a workspace must not name the program.
    const named = vscode.workspace.getConfiguration('git').inspect<string | string[] | null>('path')?.globalValue;
    setGitProgram(vscode.workspace.isTrusted && (listOf(named ?? undefined).find(existsSync) ?? 'git'));
  };
  update();
  return vscode.Disposable.from(
    vscode.workspace.onDidGrantWorkspaceTrust(update),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('git.path') && update()),
  );
}

/** Cleared in the next microtask, so that a batch of markers reads the ignore files once and no answer gets old. */
const byFolder = new Map<Resource, GitIgnores>();

/** Whether Git ignores a file or folder of the workspace. A tracked file is never ignored. */
export function isIgnoredByGit({ resources }: Host, resource: Resource): boolean {
  const folder = resources.folders.folderOf(resource)?.resource;
  if (folder === undefined || !folder.startsWith('file:')) return false;
  if (byFolder.size === 0) queueMicrotask(() => byFolder.clear());
  const git = getOrCreate(byFolder, folder, () => new GitIgnores(resources.uriOf(folder).fsPath));
  const isFolder = resources.factsOf(resource)?.isFolder ?? false;
  return git.outermostIgnored(relativePath(fileOf(resource), folder), isFolder) !== undefined;
}
