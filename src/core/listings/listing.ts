import type { Delta } from '../markers/deltas';
import type { Marker } from '../markers/marker';
import { Group } from './group';
import type { Plan } from './plan';

/** The markers of a view, filtered, grouped and sorted by a plan, and updated incrementally from deltas. */
export class Listing {
  readonly root: Group;
  /** Every marker that the view includes, filtered out or not. A list until one is looked up, as most never are. */
  private members: Marker[] | Map<string, Marker>;

  /** @param isSorted the markers are in the plan's order already */
  constructor(
    readonly plan: Plan,
    markers: readonly Marker[],
    isSorted = false,
  ) {
    const { view, order, includes, passes, groupings } = plan;
    this.root = new Group({ key: '', label: view.name, priority: 0 }, order);
    // In one pass, since fetching each marker from memory takes longer than all that is done with it.
    this.members = markers.filter((marker) => {
      if (!includes(marker)) return false;
      if (passes(marker)) this.root.add(marker, groupings);
      return true;
    });
    if (isSorted) this.root.takeAsSorted();
  }

  /** How many markers there are before filters and search. */
  get total(): number {
    return Array.isArray(this.members) ? this.members.length : this.members.size;
  }

  /** The first level; a flat list is one group, named after the view. */
  get groups(): readonly Group[] {
    if (this.plan.groupings.length > 0) return this.root.children;
    return this.root.size > 0 ? [this.root] : [];
  }

  /** The innermost group that shows a marker. */
  groupOf(id: string): Group | undefined {
    const marker = this.byId.get(id);
    return marker && this.plan.passes(marker) ? this.root.find(marker, this.plan.groupings) : undefined;
  }

  /** Returns whether the view is affected. Deltas that the listing has already seen do no harm. */
  apply(deltas: readonly Delta[]): boolean {
    let isAffected = false;
    for (const { kind, marker } of deltas) {
      if (!this.plan.view.hasType(marker.type)) continue;
      if (this.remove(marker.id)) isAffected = true;
      if (kind !== 'removed' && this.add(marker)) isAffected = true;
    }
    return isAffected;
  }

  private get byId(): Map<string, Marker> {
    if (!Array.isArray(this.members)) return this.members;
    const byId = new Map<string, Marker>();
    for (const marker of this.members) byId.set(marker.id, marker);
    return (this.members = byId);
  }

  private add(marker: Marker): boolean {
    const { includes, passes, groupings } = this.plan;
    if (!includes(marker)) return false;
    this.byId.set(marker.id, marker);
    if (passes(marker)) this.root.add(marker, groupings, true);
    return true;
  }

  private remove(id: string): boolean {
    const marker = this.byId.get(id);
    if (marker) this.groupOf(id)?.remove(marker);
    return this.byId.delete(id);
  }
}
