import { relativePath, type Resource } from '../../../core/model/markers/resource';
import { gitProgram } from '../../../node/git/settingsAndIndex';
import { scanSpecOf } from '../../../node/pipeline';
import type { FolderSpec } from '../../../node/scan/protocol';
import { setupOf } from '../../config/folderSetup';
import type { Workbench } from '../../config/workbench';
import type { Host } from '../../host/host';

/** The settings that `specOf` reads. */
export const SCAN_SETTINGS = [
  'files.exclude',
  'search.exclude',
  'files.encoding',
  'files.autoGuessEncoding',
  'git.path',
  'markers.build',
];

export function specOf(workbench: Workbench, folder: Resource): FolderSpec {
  return { ...scanSpecOf(setupOf(workbench, folder || undefined)), git: gitProgram() };
}

/** The path of a resource whose innermost workspace folder is `folder`. */
export function pathIn({ resources }: Host, folder: Resource, resource: Resource): string | undefined {
  return resources.folders.folderOf(resource)?.resource === folder ? relativePath(resource, folder) : undefined;
}

/** The resource at a path. A file behind a link keeps the name by which it is already known. */
export function resourceAt({ resources }: Host, folder: Resource, path: string, isUnlinked = false): Resource {
  const literal = resources.within(folder, path);
  if (isUnlinked) return resources.assumeCanonical(literal);
  const known = resources.of(resources.uriOf(literal));
  return resources.folders.folderOf(known) ? known : literal;
}
