import type { Marker } from '../markers/marker';

/** The first few of many markers, kept up at the cost of what changes and not of how many there are. */
export class Shortlist {
  /** Every marker that sorts no later than `last`. */
  private held = new Map<string, Marker>();
  private last: Marker | undefined;
  private count = 0;

  /** @param compare a total order */
  constructor(
    markers: readonly Marker[],
    private readonly length: number,
    private readonly compare: (a: Marker, b: Marker) => number,
  ) {
    for (const marker of markers) this.add(marker);
  }

  get total(): number {
    return this.count;
  }

  /** So many of the first have left that those behind them are needed. Make a new one. */
  get isSpent(): boolean {
    return this.held.size < Math.min(this.length, this.count);
  }

  add(marker: Marker): void {
    this.count++;
    if (this.last && this.compare(marker, this.last) > 0) return;
    if (this.held.set(marker.id, marker).size < 4 * this.length) return;
    const kept = this.sorted().slice(0, 2 * this.length);
    this.held = new Map(kept.map((each) => [each.id, each]));
    this.last = kept.at(-1);
  }

  remove(marker: Marker): void {
    this.count--;
    this.held.delete(marker.id);
  }

  first(): Marker[] {
    return this.sorted().slice(0, this.length);
  }

  private sorted(): Marker[] {
    return [...this.held.values()].sort(this.compare);
  }
}
