import type { Marker } from '../markers/marker';
import { listNameOf } from './bookmark';
import type { Place } from './ranking';

/**
 * Where dragged bookmarks land when dropped on a row. A tree has no drop target between rows, so they land below the
 * row if they come from above, and above it otherwise.
 * @param shown the rows of the view, from the top
 */
export function placeOfDrop(shown: readonly Marker[], moving: readonly Marker[], onto: Marker): Place | undefined {
  const isMoving = isAmong(moving);
  if (isMoving(onto)) return undefined;
  const comesFromAbove = shown.findIndex(isMoving) < shown.findIndex(({ id }) => id === onto.id);
  return { beside: onto, side: comesFromAbove ? 'after' : 'before' };
}

/** The position below the last of `rows`, which are those of a heading or of the whole view. */
export function placeAtEnd(rows: readonly Marker[], moving: readonly Marker[]): Place | undefined {
  const isMoving = isAmong(moving);
  const beside = rows.findLast((row) => !isMoving(row));
  return beside && { beside, side: 'after' };
}

/** The position one row up or down. When grouped by list, crossing a heading counts as one step. */
export function placeOfStep(
  shown: readonly Marker[],
  moving: readonly Marker[],
  direction: 'up' | 'down',
  isByList: boolean,
): Place | undefined {
  const isMoving = isAmong(moving);
  const isUp = direction === 'up';
  const edge = isUp ? shown.findIndex(isMoving) : shown.findLastIndex(isMoving);
  const [leader, beside] = [shown[edge], shown[edge + (isUp ? -1 : 1)]];
  if (!leader || !beside) return undefined;
  const passesHeading = isByList && listNameOf(leader) !== listNameOf(beside);
  return { beside, side: isUp === passesHeading ? 'after' : 'before' };
}

export function isAmong(markers: readonly Marker[]): (marker: Marker) => boolean {
  const ids = new Set(markers.map(({ id }) => id));
  return ({ id }) => ids.has(id);
}
