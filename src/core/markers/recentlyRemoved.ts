import { getOrCreate } from '../collections';
import { sameRange } from '../text/range';
import { asProduced, descriptionOf, type Marker, type MarkerDraft } from './marker';
import type { Resource } from './resource';

const CAPACITY = 2000;
/** The limit for markers with one key, which keeps `take` cheap. */
const MAX_ALIKE = 20;

/** Remembers removed markers, so that one which returns after an undo or a rename gets its old id. */
export class RecentlyRemoved {
  private readonly oldestFirst = new Set<Marker>();
  private readonly byKey = new Map<string, Set<Marker>>();

  add(removed: Marker): void {
    const marker = asProduced(removed);
    this.oldestFirst.add(marker);
    const alike = getOrCreate(this.byKey, keyOf(marker), () => new Set<Marker>()).add(marker);
    const [oldest] = alike.size > MAX_ALIKE ? alike : this.oldestFirst.size > CAPACITY ? this.oldestFirst : [];
    if (oldest) this.forget(oldest);
  }

  /** Takes out the removed marker that matches a draft: in the same file, or at the same range in another. */
  take(resource: Resource, draft: MarkerDraft): Marker | undefined {
    if (this.byKey.size === 0) return undefined;
    const alike = [...(this.byKey.get(keyOf(draft)) ?? [])];
    const isInPlace = (marker: Marker): boolean => sameRange(marker.range, draft.range);
    const inFile = alike.filter((marker) => marker.resource === resource);
    const marker = inFile.find(isInPlace) ?? inFile.at(-1) ?? alike.findLast(isInPlace);
    if (marker) this.forget(marker);
    return marker;
  }

  private forget(marker: Marker): void {
    this.oldestFirst.delete(marker);
    const alike = this.byKey.get(keyOf(marker));
    if (alike?.delete(marker) && alike.size === 0) this.byKey.delete(keyOf(marker));
  }
}

function keyOf(draft: MarkerDraft): string {
  const { source, code } = draft.attributes;
  return [draft.type, source, code, descriptionOf(draft)].join('\0');
}
