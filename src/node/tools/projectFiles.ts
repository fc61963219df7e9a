import type { Dirent } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { childPath } from '../../core/text/paths';
import { GitIgnores } from '../scan/gitIgnores';
import { ENVIRONMENT_SIGNS } from './pythonEnvironments';

const INSTALLED_FOLDERS = new Set('.git .hg .svn node_modules __pycache__ __pypackages__ .tox .nox .eggs'.split(' '));
/** What gives away a virtual environment or a tool's cache, whatever its name. */
const INSTALLED_SIGNS = new Set([...ENVIRONMENT_SIGNS, 'CACHEDIR.TAG']);

interface Listeners {
  readonly signal?: AbortSignal | undefined;
  /** Told of each file before `isWanted` is asked about the next. */
  readonly onFound?: (path: string) => void;
  readonly onIgnoredFolder?: (path: string) => void;
}

/**
 * The files under a folder that git does not ignore and nothing installed, relative and sorted.
 * Links to folders are not followed.
 *
 * @param isWanted asked first, because it is quicker than git's patterns
 */
export async function projectFilesOf(
  root: string,
  isWanted: (path: string) => boolean,
  { signal, onFound, onIgnoredFolder }: Listeners = {},
): Promise<string[]> {
  const ignores = new GitIgnores(root);
  const found: string[] = [];
  const isFile = async (entry: Dirent, path: string): Promise<boolean> =>
    (entry.isSymbolicLink() ? await stat(join(root, path)).catch(() => entry) : entry).isFile();

  async function walk(folder: string): Promise<void> {
    if (signal?.aborted) throw new Error('It was cancelled.');
    const entries = await readdir(join(root, folder), { withFileTypes: true }).catch(() => []);
    if (folder !== '' && entries.some(({ name }) => INSTALLED_SIGNS.has(name))) return;
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = childPath(folder, entry.name);
      if (entry.isDirectory()) {
        if (INSTALLED_FOLDERS.has(entry.name)) continue;
        if (ignores.has(path, true)) onIgnoredFolder?.(path);
        else await walk(path);
      } else if (isWanted(path) && !ignores.has(path, false) && (await isFile(entry, path))) {
        found.push(path);
        onFound?.(path);
      }
    }
  }

  await walk('');
  return found;
}
