import type { Resource } from './resource';

// A notebook's cell is a resource below the notebook's, named by its number. It cannot clash with a file, because a URI
// escapes `#`.

const CELL = /\/#cells?(\d*)$/;
/** The suffix of the resource for all of a notebook's cells, read as one text. */
export const ALL_CELLS = '/#cells';

/** Also accepts a resource. An untitled notebook's resource ends with a query that names its editor. */
export function isNotebookPath(path: string): boolean {
  return /\.ipynb(?:\?[\w-]+)?$/i.test(path);
}

/** @param cell from 1. It is padded, so that cells sort in their order. */
export function cellResource(notebook: Resource, cell: number): Resource {
  return `${notebook}/#cell${String(cell).padStart(5, '0')}`;
}

export function isInNotebook(resource: Resource): boolean {
  // Views call this for every marker as they sort, so check for the `#` before running the pattern.
  const { length } = resource;
  return (resource[length - 10] === '#' || resource[length - 6] === '#') && CELL.test(resource);
}

/** The cell's number, from 1. Undefined if the resource is not a cell. */
export function cellOf(resource: Resource): number | undefined {
  return isInNotebook(resource) ? Number(CELL.exec(resource)?.[1]) || undefined : undefined;
}

/** The notebook of a cell. Any other resource is its own file. */
export function fileOf(resource: Resource): Resource {
  return isInNotebook(resource) ? resource.replace(CELL, '') : resource;
}

/** The text in which a user's marker is tracked and stored. For a cell that is all cells, since cells come and go. */
export function wholeTextOf(resource: Resource): Resource {
  return isInNotebook(resource) ? fileOf(resource) + ALL_CELLS : resource;
}
