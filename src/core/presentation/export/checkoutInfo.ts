import type { Folders } from '../../model/markers/folders';
import { fileOf } from '../../model/markers/notebookCells';
import { relativePath, type Resource } from '../../model/markers/resource';
import type { Lines } from '../../model/text/lines';
import { isAtOrUnder } from '../../paths';

/** What an export for CI needs to know of the files. */
export interface CheckoutInfo {
  /** The top of the repository, for each workspace folder that is in one. */
  readonly tops: ReadonlyMap<Resource, Resource>;
  linesOf(file: Resource): Lines | undefined;
}

/** The path from the repository's root, or else from the workspace folder. Undefined outside both. */
export function pathInCheckout(resource: Resource, folders: Folders, { tops }: CheckoutInfo): string | undefined {
  const folder = folders.folderOf(resource)?.resource;
  const top = folder ? (tops.get(folder) ?? folder) : [...tops.values()].find((each) => isAtOrUnder(resource, each));
  return top === undefined ? undefined : relativePath(fileOf(resource), top);
}
