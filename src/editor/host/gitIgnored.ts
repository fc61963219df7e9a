import { getOrCreate } from '../../core/collections';
import { fileOf } from '../../core/markers/cells';
import { relativePath, type Resource } from '../../core/markers/resource';
import { GitIgnores } from '../../node/scan/gitIgnores';
import type { Host } from './host';

/** Kept for one turn: a thousand markers read the ignore files once, and no answer is out of date. */
const byFolder = new Map<Resource, GitIgnores>();

/** Whether git keeps a file or folder of the workspace out of commits. It never does one that it tracks. */
export function isIgnoredByGit({ resources }: Host, resource: Resource): boolean {
  const folder = resources.folders.folderOf(resource)?.resource;
  if (folder === undefined || !folder.startsWith('file:')) return false;
  if (byFolder.size === 0) queueMicrotask(() => byFolder.clear());
  const git = getOrCreate(byFolder, folder, () => new GitIgnores(resources.uriOf(folder).fsPath));
  const isFolder = resources.factsOf(resource)?.isFolder ?? false;
  return git.outermostIgnored(relativePath(fileOf(resource), folder), isFolder) !== undefined;
}
