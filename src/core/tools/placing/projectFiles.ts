import { getOrCreate } from '../../collections';
import { isAtOrUnder } from '../../text/paths';
import type { WrittenPath } from '../reading/writtenReport';
import { resolvePaths, type Mapping } from './resolvePaths';
import { isLibraryPath, type Workspace } from './suffixMatch';

/** Tells whether a path names one of the project's own files, as opposed to a library's or none. */
export function projectFileTest(workspace: Workspace, mappings: readonly Mapping[]): (path: WrittenPath) => boolean {
  const answers = new Map<string, boolean>();
  return (path) =>
    getOrCreate(answers, [path.written, ...(path.bases ?? [])].join('\n'), () => {
      const file = resolvePaths([path], workspace, mappings)(path);
      const root = file && workspace.roots.find((folder) => isAtOrUnder(file, folder));
      return root !== undefined && !isLibraryPath(`.${file?.slice(root.length)}`);
    });
}
