import type { Marker } from '../markers/marker';
import { listNameOf } from './bookmark';
import type { Place } from './ranking';

/**
 * Where a drop on a row leads. A tree has no place between its rows, so what comes from above lands below the row, and
 * what comes from below lands above it.
 * @param shown the rows of the view, from the top
 */
export function placeOfDrop(shown: readonly Marker[], moving: readonly Marker[], onto: Marker): Place | undefined {
  const isMoving = isAmong(moving);
  if (isMoving(onto)) return undefined;
  const comesFromAbove = shown.findIndex(isMoving) < shown.findIndex(({ id }) => id === onto.id);
  return { beside: onto, side: comesFromAbove ? 'after' : 'before' };
}

/** Below the last of some rows: those of a heading, or of the whole view. */
export function placeAtEnd(rows: readonly Marker[], moving: readonly Marker[]): Place | undefined {
  const isMoving = isAmong(moving);
  const beside = rows.findLast((row) => !isMoving(row));
  return beside && { beside, side: 'after' };
}

/** One row up or down. Where lists are the headings, passing one is a step of its own. */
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
