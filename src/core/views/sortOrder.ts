import { getOrCreate } from '../collections';
import { positionOf, type Marker } from '../model/markers/marker';
import { RankSort } from './rankSort';

/** Numbers sort as numbers, and before text. */
type SortValue = string | number;
export type SortValueOf = (marker: Marker) => SortValue;

interface Criterion {
  readonly read: SortValueOf;
  readonly direction: 1 | -1;
}

/** Ranking distinct values pays only from about this many markers. */
const MIN_RANKED = 100;

/** In the user's locale, and zero only for equal strings. */
export function compareText(a: string, b: string): number {
  return a === b ? 0 : a.localeCompare(b) || (a < b ? -1 : 1);
}

/** A total order of markers: by each criterion in turn, and then by place and id. */
export class Order {
  private readonly criteria: readonly Criterion[];

  constructor(criteria: readonly Criterion[]) {
    const last: SortValueOf[] = [(marker) => marker.resource, positionOf, (marker) => marker.id];
    this.criteria = [...criteria, ...last.map((read) => ({ read, direction: 1 as const }))];
  }

  readonly compare = (a: Marker, b: Marker): number => {
    for (const { read, direction } of this.criteria) {
      const order = compareValues(read(a), read(b));
      if (order !== 0) return order * direction;
    }
    return 0;
  };

  /** Markers share most of their values, so this sorts the distinct values of one criterion at a time. */
  sort(markers: readonly Marker[]): Marker[] {
    if (markers.length < MIN_RANKED) return markers.toSorted(this.compare);
    const sorting = new RankSort(markers.length);
    for (const criterion of this.criteria) {
      const { ranks, count } = ranksOf(markers, sorting.tied, criterion);
      if (count > 1) sorting.breakTies(ranks, count);
    }
    return sorting.arrange(markers);
  }
}

/** For each of the chosen markers, the place of its value among the distinct values. */
function ranksOf(markers: readonly Marker[], chosen: Uint32Array, { read, direction }: Criterion) {
  const ids = new Map<SortValue, number>();
  const nextId = (): number => ids.size;
  const valueIds = chosen.map((index) => getOrCreate(ids, read(markers[index] as Marker), nextId));
  const rankById = new Uint32Array(ids.size);
  const sorted = [...ids.keys()].sort((a, b) => compareValues(a, b) * direction);
  sorted.forEach((value, rank) => (rankById[ids.get(value) ?? 0] = rank));
  return { ranks: valueIds.map((id) => rankById[id] ?? 0), count: ids.size };
}

function compareValues(a: SortValue, b: SortValue): number {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
  return typeof b === 'number' ? 1 : compareText(a, b);
}
