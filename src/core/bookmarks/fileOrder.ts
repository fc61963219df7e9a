import type { Folders } from '../model/markers/folders';
import { comparePositions, type Marker } from '../model/markers/marker';
import type { Resource } from '../model/markers/resource';
import { compareText } from '../views/sortOrder';

interface CursorLine {
  readonly resource: Resource;
  readonly line: number;
}

/** By path, then from the top of each file. */
export function inFileOrder(bookmarks: readonly Marker[], folders: Folders): Marker[] {
  return bookmarks.toSorted((a, b) => compareFiles(a.resource, b.resource, folders) || comparePositions(a, b));
}

/** The bookmark after or before the cursor's line, wrapping around. Skips unplaced and whole-file bookmarks. */
export function neighbourOf(
  bookmarks: readonly Marker[],
  cursor: CursorLine | undefined,
  direction: 'next' | 'previous',
  folders: Folders,
): Marker | undefined {
  const stops = inFileOrder(
    bookmarks.filter(({ range, unplaced }) => range && !unplaced),
    folders,
  );
  const side = ({ resource, range }: Marker): number =>
    cursor ? compareFiles(resource, cursor.resource, folders) || (range?.startLine ?? 0) - cursor.line : 0;
  return direction === 'next'
    ? (stops.find((stop) => side(stop) > 0) ?? stops[0])
    : (stops.findLast((stop) => side(stop) < 0) ?? stops.at(-1));
}

function compareFiles(a: Resource, b: Resource, { placeOf }: Folders): number {
  return a === b ? 0 : compareText(placeOf(a).label, placeOf(b).label) || (a < b ? -1 : 1);
}
