import { partitionPoint } from '../collections';
import type { Marker } from '../markers/marker';
import type { Order } from '../views/order';

/** Inserting up to this many markers one by one is quicker than sorting a large group again. */
const MAX_INSERTED = 500;

/** A set of markers that is sorted when it is read. A change only takes note, so a group that nobody reads is cheap. */
export class SortedMarkers {
  /** Sorted. Lacks `added`, and still has `removed`. */
  private sorted: readonly Marker[] = [];
  private added: Marker[] = [];
  private readonly removed = new Set<Marker>();

  constructor(private readonly order: Order) {}

  add(marker: Marker): void {
    if (!this.removed.delete(marker)) this.added.push(marker);
  }

  /** The marker must be a member. */
  delete(marker: Marker): void {
    this.removed.add(marker);
    // Keeps a group that nobody reads from growing without limit.
    if (this.removed.size * 2 > this.sorted.length + this.added.length) this.dropRemoved();
  }

  toArray(): readonly Marker[] {
    this.dropRemoved();
    if (this.added.length === 0) return this.sorted;
    const sorted = this.sorted.slice();
    if (this.added.length > Math.min(MAX_INSERTED, sorted.length)) {
      this.sorted = this.order.sort(sorted.concat(this.added));
    } else {
      for (const marker of this.added) sorted.splice(this.positionIn(sorted, marker), 0, marker);
      this.sorted = sorted;
    }
    this.added = [];
    return this.sorted;
  }

  /** Up to `count` markers in no particular order, which avoids a sort. */
  sample(count: number): Marker[] {
    const some = [this.sorted, this.added].flatMap((list) => list.slice(0, count + this.removed.size));
    return some.filter((marker) => !this.removed.has(marker)).slice(0, count);
  }

  /** Where a marker is, or would be, in `toArray()`. */
  indexOf(marker: Marker): number {
    return this.positionIn(this.toArray(), marker);
  }

  private dropRemoved(): void {
    if (this.removed.size === 0) return;
    this.sorted = this.sorted.filter((marker) => !this.removed.has(marker));
    this.added = this.added.filter((marker) => !this.removed.has(marker));
    this.removed.clear();
  }

  private positionIn(list: readonly Marker[], marker: Marker): number {
    return partitionPoint(list.length, (index) => this.order.compare(list[index] ?? marker, marker) < 0);
  }
}
