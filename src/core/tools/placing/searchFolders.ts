import type { FolderSearch } from '../reading/writtenReport';
import { fold, isAbsolute, isWithin, joinPaths, normalise, segmentsOf } from './paths';
import type { Workspace } from './suffixMatch';

/** The least deep file whose path ends in `path`, in the first included folder that has one. */
export function searchFolders(
  path: string,
  { include, exclude }: FolderSearch,
  workspace: Workspace,
): string | undefined {
  const meanings = (folder: string): string[] =>
    isAbsolute(folder) ? [normalise(folder)] : workspace.hints.map((hint) => joinPaths(hint, folder));
  const excluded = exclude.flatMap(meanings);
  const segments = segmentsOf(fold(path));
  const files = workspace
    .filesNamed(segments.at(-1) ?? '')
    .filter((file) => fold(file).endsWith(`/${segments.join('/')}`))
    .filter((file) => !excluded.some((folder) => isWithin(folder, file)))
    .sort((a, b) => segmentsOf(a).length - segmentsOf(b).length || (a < b ? -1 : 1));
  return include.flatMap(meanings).flatMap((folder) => files.filter((file) => isWithin(folder, file)))[0];
}
