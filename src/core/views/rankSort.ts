/**
 * Sorts items by one rank after another. It works on their indexes, so no step reads the items themselves. The loops
 * use counters, because iterators are slow until V8 has optimised them, and the user waits for the first sort.
 */
export class RankSort {
  /** For each item, its place so far. Tied items share the first of their places. */
  private readonly places: Uint32Array;
  /** The items that are tied with another, by rising index. */
  tied: Uint32Array;

  constructor(size: number) {
    this.places = new Uint32Array(size);
    this.tied = this.places.map((_, item) => item);
  }

  /** @param ranks one for each of `tied`, below `rankCount` */
  breakTies(ranks: Uint32Array, rankCount: number): void {
    const { places, tied } = this;
    const counters = (): Uint32Array => new Uint32Array(places.length);
    // For each former place: how many of its items have been placed, and the rank and new place of the latest.
    const [left, lastRank, lastPlace] = [counters(), counters(), counters()];
    const sizes = counters();
    const indexes = byRank(ranks, rankCount);
    for (let at = 0; at < indexes.length; at++) {
      const index = indexes[at] ?? 0;
      const item = tied[index] ?? 0;
      const rank = ranks[index] ?? 0;
      const former = places[item] ?? 0;
      const ahead = increment(left, former);
      if (ahead === 0 || lastRank[former] !== rank) lastPlace[former] = former + ahead;
      lastRank[former] = rank;
      increment(sizes, (places[item] = lastPlace[former] ?? 0));
    }
    let kept = 0;
    for (let at = 0; at < tied.length; at++) {
      const item = tied[at] ?? 0;
      if (sizes[places[item] ?? 0] !== 1) tied[kept++] = item;
    }
    this.tied = tied.subarray(0, kept);
  }

  /** Items that are still tied keep their order. */
  arrange<T>(items: readonly T[]): T[] {
    const arranged = [...items];
    const taken = new Uint32Array(items.length);
    items.forEach((item, index) => {
      const place = this.places[index] ?? 0;
      arranged[place + increment(taken, place)] = item;
    });
    return arranged;
  }
}

/** The indexes of `ranks`, from the lowest rank up: a counting sort. */
function byRank(ranks: Uint32Array, rankCount: number): Uint32Array {
  const starts = new Uint32Array(rankCount + 1);
  for (let index = 0; index < ranks.length; index++) increment(starts, (ranks[index] ?? 0) + 1);
  for (let rank = 1; rank < rankCount; rank++) starts[rank] = (starts[rank] ?? 0) + (starts[rank - 1] ?? 0);
  const indexes = new Uint32Array(ranks.length);
  for (let index = 0; index < ranks.length; index++) indexes[increment(starts, ranks[index] ?? 0)] = index;
  return indexes;
}

/** Returns the previous count. */
function increment(counts: Uint32Array, index: number): number {
  const count = counts[index] ?? 0;
  counts[index] = count + 1;
  return count;
}
