import type { Delta } from '../../model/markers/deltas';
import type { Marker } from '../../model/markers/marker';
import { Group } from './group';
import type { ViewPlan } from './viewPlan';

/** The markers of a view, filtered, grouped and sorted by a plan, and updated incrementally from deltas. */
export class Listing {
  readonly root: Group;
  /** Every marker that the view includes, filtered out or not. It stays a list until the first lookup by id. */
  private members: Marker[] | Map<string, Marker>;

  constructor(
    readonly plan: ViewPlan,
    markers: readonly Marker[],
  ) {
    this.root = new Group({ key: '', label: plan.view.name, priority: 0 }, plan.order);
    this.members = markers.filter((marker) => this.include(marker));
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
      if (kind === 'removed' || !this.include(marker)) continue;
      this.byId.set(marker.id, marker);
      isAffected = true;
    }
    return isAffected;
  }

  private get byId(): Map<string, Marker> {
    if (!Array.isArray(this.members)) return this.members;
    const byId = new Map<string, Marker>();
    for (const marker of this.members) byId.set(marker.id, marker);
    return (this.members = byId);
  }

  /** Puts a marker in its group, unless it is filtered out. Returns whether the view includes it. */
  private include(marker: Marker): boolean {
    const { includes, passes, groupings } = this.plan;
    if (!includes(marker)) return false;
    if (passes(marker)) this.root.add(marker, groupings);
    return true;
  }

  private remove(id: string): boolean {
    const marker = this.byId.get(id);
    if (marker) this.groupOf(id)?.remove(marker);
    return this.byId.delete(id);
  }
}
