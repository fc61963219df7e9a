import { isAtOrUnder } from '../../paths';
import { fileOf } from './notebookCells';
import { rebase, type Resource } from './resource';

/** The rename of a file or folder. */
export interface Move {
  readonly from: Resource;
  readonly to: Resource;
  /** With `zero`, what is in a folder stays behind. A notebook's cells always go along. */
  readonly depth: 'zero' | 'infinite';
}

export function isMoved(resource: Resource, { from, depth }: Move): boolean {
  return isAtOrUnder(resource, from) && (depth === 'infinite' || fileOf(resource) === from);
}

export function afterMove(resource: Resource, move: Move): Resource {
  return isMoved(resource, move) ? rebase(resource, move.from, move.to) : resource;
}

/** Re-keys a map's entries after a rename, and returns those that moved. */
export function moveKeys<T>(map: Map<Resource, T>, move: Move): [Resource, T][] {
  const moved: [Resource, T][] = [];
  for (const [resource, value] of map) {
    if (!isMoved(resource, move)) continue;
    map.delete(resource);
    moved.push([afterMove(resource, move), value]);
  }
  for (const [resource, value] of moved) map.set(resource, value);
  return moved;
}
