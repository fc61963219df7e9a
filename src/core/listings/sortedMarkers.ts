import { partitionPoint } from '../collections';
import type { Marker } from '../markers/marker';
import type { Order } from '../views/order';

/** Two pages of a tree. */
const LIVE_HEAD = 200;

/**
 * A set of markers that is sorted only as far as it is read. A change costs the same whatever its size: it is noted,
 * and merged in when the whole is next read. The first page is kept by itself, since that is all that a tree shows.
 */
export class SortedMarkers {
  /** In order, but for the two kinds of change below. */
  private sorted: readonly Marker[] = [];
  private added: Marker[] = [];
  private readonly removed = new Set<Marker>();
  /** The very first markers, in order. It may be empty until a page is asked for. */
  private head: Marker[] = [];

  constructor(private readonly order: Order) {}

  get size(): number {
    return this.sorted.length + this.added.length - this.removed.size;
  }

  /** @param isLive it comes as a change, so the first page is built up now and not in one stall when it is read */
  add(marker: Marker, isLive = false): void {
    const headGrows = isLive && this.head.length === this.size && this.size < LIVE_HEAD;
    if (this.removed.size === 0 || !this.removed.delete(marker)) this.added.push(marker);
    const last = this.head.at(-1);
    if (!headGrows && (!last || this.order.compare(marker, last) > 0)) return;
    this.head.splice(this.positionIn(this.head, marker), 0, marker);
    if (!headGrows) this.head.pop();
  }

  /** Says that all markers so far were added in order. */
  takeAsSorted(): void {
    this.sorted = this.sorted.concat(this.added);
    this.added = [];
  }

  /** The marker must be a member. */
  delete(marker: Marker): void {
    this.removed.add(marker);
    const position = this.positionIn(this.head, marker);
    if (this.head[position] === marker) this.head.splice(position, 1);
    // Keeps memory flat where nobody reads, at a constant cost for each change.
    if (this.removed.size > this.size) this.dropRemoved();
  }

  /** Valid until the next change. */
  toArray(): readonly Marker[] {
    this.dropRemoved();
    if (this.added.length === 0) return this.sorted;
    const isFew = this.added.length * 16 < this.sorted.length;
    this.sorted = isFew ? this.merge(this.order.sort(this.added)) : this.order.sort(this.sorted.concat(this.added));
    this.added = [];
    return this.sorted;
  }

  /** The first page, without the cost of sorting all the rest. */
  first(count: number): readonly Marker[] {
    // Twice the page, so that it outlasts some removals.
    if (this.head.length < Math.min(count, this.size)) this.head = this.best(count * 2);
    return this.head.slice(0, count);
  }

  /** Any so many. */
  sample(count: number): Marker[] {
    const some = [this.sorted, this.added].flatMap((list) => list.slice(0, count + this.removed.size));
    return some.filter((marker) => !this.removed.has(marker)).slice(0, count);
  }

  /** Where a marker is, or would be, in `toArray()`. */
  indexOf(marker: Marker): number {
    return this.positionIn(this.toArray(), marker);
  }

  private best(count: number): Marker[] {
    this.dropRemoved();
    if (this.added.length <= count * 8) return this.toArray().slice(0, count);
    // Keeps the best and up to as many newcomers, and weeds them out whenever that is full.
    let best = this.sorted.slice(0, count);
    let worst: Marker | undefined;
    for (const marker of this.added) {
      if ((worst && this.order.compare(marker, worst) > 0) || best.push(marker) < count * 2) continue;
      best = best.sort(this.order.compare).slice(0, count);
      worst = best.at(-1);
    }
    return best.sort(this.order.compare).slice(0, count);
  }

  private merge(newcomers: readonly Marker[]): Marker[] {
    const merged: Marker[] = [];
    let copied = 0;
    const copyUpTo = (end: number): void => {
      for (let marker; copied < end && (marker = this.sorted[copied]); copied++) merged.push(marker);
    };
    for (const marker of newcomers) {
      copyUpTo(this.positionIn(this.sorted, marker));
      merged.push(marker);
    }
    copyUpTo(this.sorted.length);
    return merged;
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
