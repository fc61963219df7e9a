import { getOrCreate } from '../../core/collections';
import { fileOf } from '../../core/model/markers/notebookCells';
import { relativePath, type Resource } from '../../core/model/markers/resource';
import { GitIgnores } from '../../node/git/gitIgnores';
import type { Host } from './host';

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
