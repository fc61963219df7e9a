import { getOrCreate } from '../collections';
import type { Delta } from '../model/markers/deltas';
import type { Marker } from '../model/markers/marker';
import type { Resource } from '../model/markers/resource';
import type { MarkerStore } from '../model/markers/store';
import { kindOf } from '../sources/tools/sourcesAndCodes';

/** Which files have which kinds of problem, so that the light bulb never searches the workspace. */
export class ProblemKinds {
  private readonly counts = new Map<string, Map<Resource, number>>();

  /** The caller passes on the store's deltas from now on. */
  constructor(private readonly store: MarkerStore) {
    store.flush();
    for (const marker of store.find()) this.count(marker, 1);
  }

  apply(deltas: readonly Delta[]): void {
    for (const delta of deltas) {
      if (delta.kind !== 'changed') {
        this.count(delta.marker, delta.kind === 'added' ? 1 : -1);
      } else if (delta.marker.attributes !== delta.previous.attributes) {
        this.count(delta.marker, 1);
        this.count(delta.previous, -1);
      }
    }
  }

  hasOthers(marker: Marker): boolean {
    const files = this.filesOf(marker);
    return files.size > 1 || (files.get(marker.resource) ?? 0) > 1;
  }

  allOf(marker: Marker): Marker[] {
    const kind = kindOf(marker);
    return [...this.filesOf(marker).keys()].flatMap((file) =>
      this.store.at(file).filter((other) => kindOf(other) === kind),
    );
  }

  private filesOf(marker: Marker): ReadonlyMap<Resource, number> {
    this.store.flush();
    return this.counts.get(kindOf(marker)) ?? new Map();
  }

  private count(marker: Marker, change: 1 | -1): void {
    if (marker.attributes.severity === undefined) return;
    const kind = kindOf(marker);
    const files = getOrCreate(this.counts, kind, () => new Map<Resource, number>());
    const count = (files.get(marker.resource) ?? 0) + change;
    if (count > 0) files.set(marker.resource, count);
    else if (files.delete(marker.resource) && files.size === 0) this.counts.delete(kind);
  }
}
