export function getOrCreate<K, V>(
  map: Pick<Map<K, V>, 'get'> & { set(key: K, value: V): unknown },
  key: K,
  create: (key: K) => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create(key)));
  return value;
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  const cache = new Map<K, V>();
  return (key) => getOrCreate(cache, key, compute);
}

/** For configuration keys that take one value or a list. */
export function listOf<T>(value: T | readonly T[] | undefined): readonly T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? (value as readonly T[]) : [value as T];
}

/** The first index in `[0, length)` at which `isBefore` is false. It must be true for a prefix only. */
export function partitionPoint(length: number, isBefore: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Groups items that share a key, directly or through other items. Each group keeps the items' order. */
export function connected<T>(items: readonly T[], keysOf: (item: T) => Iterable<unknown>): T[][] {
  const leaders = items.map((_, index) => index);
  const leaderOf = (index: number): number => {
    while (leaders[index] !== index) index = leaders[index] = leaders[leaders[index] ?? 0] ?? 0;
    return index;
  };
  const firstWith = new Map<unknown, number>();
  items.forEach((item, index) => {
    for (const key of keysOf(item)) leaders[leaderOf(index)] = leaderOf(getOrCreate(firstWith, key, () => index));
  });
  const groups = groupBy(items.entries(), ([index]) => leaderOf(index));
  return [...groups.values()].map((group) => group.map(([, item]) => item));
}
