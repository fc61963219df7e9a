import { join } from 'node:path';
import { listOf } from '../../core/collections';
import { compileGlobs, matchersOfDeclared, type Globs } from '../../core/globs';
import { downTo, lastName, parentPath } from '../../core/paths';
import { forEachSliced } from '../forEachSliced';
import { realPathOf } from '../paths';
import { walkFolders, type FolderEntry } from '../walkFolders';

export const UNSEARCHED_FOLDERS: readonly string[] = ['node_modules', '.git'];

/**
 * The files that globs name, in ignored folders too: absolute, and sorted. Only folders that can match are read.
 * A link or one of the unsearched folders is entered only for a glob that spells out its name.
 */
export async function findReports(root: string, files: Globs): Promise<string[]> {
  const isReport = compileGlobs(files);
  const globs = listOf(files)
    .filter((glob) => !glob.startsWith('!'))
    .map((glob) => ({ matchers: matchersOfDeclared(glob), names: new Set(glob.toLowerCase().split(/[\\/{},]/)) }));
  if (globs.length === 0) return [];
  const linkTargets = new Map<string, string>();
  const mustBeNamed = (path: string): boolean => linkTargets.has(path) || UNSEARCHED_FOLDERS.includes(lastName(path));

  const enters = ({ path, isLink }: FolderEntry): boolean => {
    if (isLink) {
      const target = realPathOf(join(root, path));
      const isCircle = downTo(parentPath(path)).some((folder) => linkTargets.get(folder) === target);
      if (isCircle) return false;
      linkTargets.set(path, target);
    }
    const toBeNamed = downTo(path).filter(mustBeNamed);
    return globs.some(
      ({ matchers, names }) =>
        matchers.some((matcher) => matcher.match(path, true)) &&
        toBeNamed.every((folder) => names.has(lastName(folder).toLowerCase())),
    );
  };

  const found: string[] = [];
  await forEachSliced(walkFolders(root, { enters }), ({ path, kind }) => {
    if (kind === 'file' && isReport(path)) found.push(join(root, path));
  });
  return found.sort();
}
