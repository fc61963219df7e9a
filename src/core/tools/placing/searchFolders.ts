import { foldCase, isAbsolute, isAtOrUnder, joinPaths, normalise, segmentsOf } from '../../text/paths';
import type { FolderSearch } from '../reading/writtenReport';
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
  const segments = segmentsOf(foldCase(path));
  const files = workspace
    .filesNamed(segments.at(-1) ?? '')
    .filter((file) => foldCase(file).endsWith(`/${segments.join('/')}`))
    .filter((file) => !excluded.some((folder) => isAtOrUnder(file, folder)))
    .sort((a, b) => segmentsOf(a).length - segmentsOf(b).length || (a < b ? -1 : 1));
  return include.flatMap(meanings).flatMap((folder) => files.filter((file) => isAtOrUnder(file, folder)))[0];
}
