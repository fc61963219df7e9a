import type { Resource } from './resource';

// A notebook's cell is a resource below the notebook's, named by its place. No file's name has a bare `#`.

const CELL = /\/#cells?(\d*)$/;
/** What stands for all of a notebook's cells, one after another. */
export const ALL_CELLS = '/#cells';

/** Takes a resource too. That of an untitled notebook ends with a query, which names its editor. */
export function isNotebookPath(path: string): boolean {
  return /\.ipynb(?:\?[\w-]+)?$/i.test(path);
}

/** @param cell from 1. It is padded, so that cells sort in their order. */
export function cellResource(notebook: Resource, cell: number): Resource {
  return `${notebook}/#cell${String(cell).padStart(5, '0')}`;
}

export function isInNotebook(resource: Resource): boolean {
  // Views ask this of every marker as they sort, so the pattern runs only where its `#` would be.
  const { length } = resource;
  return (resource[length - 10] === '#' || resource[length - 6] === '#') && CELL.test(resource);
}

/** The place of the cell that a resource is, from 1. */
export function cellOf(resource: Resource): number | undefined {
  return isInNotebook(resource) ? Number(CELL.exec(resource)?.[1]) || undefined : undefined;
}

/** The notebook of a cell. Any other resource is its own file. */
export function fileOf(resource: Resource): Resource {
  return isInNotebook(resource) ? resource.replace(CELL, '') : resource;
}

/** The text in which a user's marker is followed and stored. In a notebook that is all cells, as cells come and go. */
export function wholeOf(resource: Resource): Resource {
  return isInNotebook(resource) ? fileOf(resource) + ALL_CELLS : resource;
}
