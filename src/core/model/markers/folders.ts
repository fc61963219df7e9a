import { memoize } from '../../collections';
import { isAtOrUnder } from '../../paths';
import { fileOf } from './notebookCells';
import { absolutePath, relativePath, type Resource } from './resource';

export interface Folder {
  readonly resource: Resource;
  readonly name: string;
}

/** Where a resource is, in the terms that views and globs use. A notebook's cell is where its notebook is. */
interface WorkspacePath {
  /** The innermost workspace folder that holds it. */
  readonly folder: Folder | undefined;
  /** Relative to `folder`, or absolute when there is none. */
  readonly path: string;
  /** `path`, led by the folder's name where that is needed to tell it apart. */
  readonly label: string;
  readonly name: string;
  /** `label` without `name`. */
  readonly parentLabel: string;
}

/** The workspace folders at one moment. */
export class Folders {
  private readonly innermostFirst: readonly Folder[];

  constructor(readonly all: readonly Folder[]) {
    this.innermostFirst = all.toSorted((a, b) => b.resource.length - a.resource.length);
  }

  /**
   * The scopes to read settings for: each folder, or `''` in a window with none. Files outside all folders use the
   * first.
   */
  get settingScopes(): Resource[] {
    return this.all.length > 0 ? this.all.map(({ resource }) => resource) : [''];
  }

  folderOf(resource: Resource): Folder | undefined {
    return this.innermostFirst.find((folder) => isAtOrUnder(resource, folder.resource));
  }

  readonly placeOf = memoize((given: Resource): WorkspacePath => {
    const resource = fileOf(given);
    const folder = this.folderOf(resource);
    const path = folder ? relativePath(resource, folder.resource) : absolutePath(resource);
    const isNamed = folder && (this.all.length > 1 || path === '');
    const label = isNamed ? [folder.name, path].filter(Boolean).join('/') : path;
    const slash = label.lastIndexOf('/');
    return { folder, path, label, name: label.slice(slash + 1), parentLabel: label.slice(0, Math.max(slash, 0)) };
  });
}
