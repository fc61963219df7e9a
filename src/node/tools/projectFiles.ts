import { comparePaths } from '../../core/paths';
import { forEachSliced } from '../forEachSliced';
import { GitIgnores } from '../git/gitIgnores';
import { walkFolders, type FolderEntry } from '../walkFolders';
import { ENVIRONMENT_SIGNS } from './pythonEnvironments';

const INSTALLED_FOLDERS = new Set('.git .hg .svn node_modules __pycache__ __pypackages__ .tox .nox .eggs'.split(' '));
/** What gives away a virtual environment or a tool's cache, whatever its name. */
const INSTALLED_SIGNS = new Set([...ENVIRONMENT_SIGNS, 'CACHEDIR.TAG']);

/** Ignored folders may hold any amount of data. The shallow files come first. */
const MAX_IGNORED_FILES = 20_000;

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
  const enters = ({ path, name, isLink }: FolderEntry): boolean => {
    if (isLink || INSTALLED_FOLDERS.has(name)) return false;
    const isIgnored = ignores.has(path, true);
    if (isIgnored) onIgnoredFolder?.(path);
    return !isIgnored;
  };

  const found: string[] = [];
  await forEachSliced(walkFolders(root, { enters, unlessHolding: INSTALLED_SIGNS }), ({ path, kind }) => {
    if (signal?.aborted) throw new Error('It was cancelled.');
    if (kind !== 'file' || !isWanted(path) || ignores.has(path, false)) return;
    found.push(path);
    onFound?.(path);
  });
  return found.sort(comparePaths);
}

/** The files under a folder that nothing installed, apart from `listed`, which `projectFilesOf` gave. */
export async function ignoredFilesOf(root: string, listed: ReadonlySet<string>): Promise<string[]> {
  const found: string[] = [];
  const enters = ({ name, isLink }: FolderEntry): boolean => !isLink && !INSTALLED_FOLDERS.has(name);
  function* entries(): Generator<FolderEntry> {
    for (const entry of walkFolders(root, { enters, unlessHolding: INSTALLED_SIGNS })) {
      if (found.length === MAX_IGNORED_FILES) return;
      yield entry;
    }
  }
  await forEachSliced(entries(), ({ path, kind }) => kind === 'file' && !listed.has(path) && found.push(path));
  return found;
}
