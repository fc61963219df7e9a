import { positionOf, type Marker } from '../model/markers/marker';

/** Numbers sort as numbers, and before text. */
type SortValue = string | number;
export type SortValueOf = (marker: Marker) => SortValue;

interface Criterion {
  readonly read: SortValueOf;
  readonly direction: 1 | -1;
}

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

  sort(markers: readonly Marker[]): Marker[] {
    return markers.toSorted(this.compare);
  }
}

function compareValues(a: SortValue, b: SortValue): number {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
  return typeof b === 'number' ? 1 : compareText(a, b);
}
