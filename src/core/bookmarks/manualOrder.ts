import type { Marker } from '../model/markers/marker';
import { rankOf } from '../views/fields';
import { listNameOf } from './bookmark';

/**
 * Where dragged bookmarks land when dropped on a row. A tree has no drop target between rows, so they land below the
 * row if they come from above, and above it otherwise.
 * @param shown the rows of the view, from the top
 */
export function placeOfDrop(
  shown: readonly Marker[],
  moving: readonly Marker[],
  onto: Marker,
): ListPosition | undefined {
  const isMoving = isAmong(moving);
  if (isMoving(onto)) return undefined;
  const comesFromAbove = shown.findIndex(isMoving) < shown.findIndex(({ id }) => id === onto.id);
  return { beside: onto, side: comesFromAbove ? 'after' : 'before' };
}

/** The position below the last of `rows`, which are those of a heading or of the whole view. */
export function placeAtEnd(rows: readonly Marker[], moving: readonly Marker[]): ListPosition | undefined {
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
): ListPosition | undefined {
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

export interface ListPosition {
  readonly beside: Marker;
  readonly side: 'before' | 'after';
}

/** A stored number has 32 bits. */
const [LOWEST, HIGHEST] = [-(2 ** 31), 2 ** 31 - 1];
/** The gap between ranks, which leaves room for later moves. */
const STEP = 65_536;
/** When a gap is used up, its neighbours are spread at least this far apart. */
const MIN_SPREAD = 256;

/**
 * The new ranks, by id, that put `moving` at `place`. Also ranks the unranked bookmarks above the place, and a few
 * neighbours if there is no gap between them.
 * @param sequence all bookmarks, in the user's own order
 */
export function ranksFor(
  sequence: readonly Marker[],
  moving: readonly Marker[],
  place: ListPosition,
): Map<string, number> {
  const ids = new Set(moving.map(({ id }) => id));
  const rest = sequence.filter(({ id }) => !ids.has(id));
  const found = rest.findIndex(({ id }) => id === place.beside.id);
  const index = found < 0 ? rest.length : found + Number(place.side === 'after');
  const wanted = [...rest.slice(0, index), ...moving, ...rest.slice(index)];
  const ranks = wanted.map(rankOf);

  let from = ranks.slice(0, index).findLastIndex((rank) => rank !== undefined) + 1;
  let to = index + moving.length;
  for (let reach = 1; ; reach *= 2) {
    const [below, above, count] = [ranks[from - 1], ranks[to], to - from];
    const step = Math.min(STEP, Math.floor(((above ?? HIGHEST) - (below ?? LOWEST)) / (count + 1)));
    if (step >= (reach === 1 ? 1 : MIN_SPREAD) || count === wanted.length) {
      const base = below ?? (above === undefined ? 0 : above - step * (count + 1));
      const start = Math.min(base, HIGHEST - step * count);
      const ranked = wanted.slice(from, to).map((marker, offset) => ({ marker, rank: start + step * (offset + 1) }));
      return new Map(ranked.flatMap(({ marker, rank }) => (rankOf(marker) === rank ? [] : [[marker.id, rank]])));
    }
    from = Math.max(0, from - reach);
    to = Math.min(wanted.length, to + reach);
  }
}
