import { isUserEditable, SEVERITIES, severityRank, type Marker, type Severity } from '../markers/marker';
import { compareEntries, type Entry, type Grouping } from '../views/grouping';
import type { Order } from '../views/order';
import { SortedMarkers } from './sortedMarkers';

/** A node of a listing. It holds either groups or markers, never both. Empty groups are dropped. */
export class Group {
  /** Unique in its listing, and the same in the next one that is grouped alike. */
  readonly id: string;
  readonly rows: SortedMarkers;
  size = 0;
  editableCount = 0;

  private readonly severityCounts = new Array<number>(SEVERITIES.length + 1).fill(0);
  private readonly byKey = new Map<string, Group>();
  private ordered: Group[] | undefined;

  /** The root has no parent and no grouping. */
  constructor(
    readonly entry: Entry,
    private readonly order: Order,
    readonly parent?: Group,
    readonly grouping?: Grouping,
  ) {
    this.id = parent ? `${parent.id}/${JSON.stringify([grouping?.id, entry.key])}` : '';
    this.rows = new SortedMarkers(order);
  }

  get children(): readonly Group[] {
    return (this.ordered ??= [...this.byKey.values()].sort((a, b) => compareEntries(a.entry, b.entry)));
  }

  countOf(severity: Severity): number {
    return this.severityCounts[SEVERITIES.indexOf(severity)] ?? 0;
  }

  /** Every marker below, in display order. */
  markers(): readonly Marker[] {
    return this.byKey.size > 0 ? this.children.flatMap((child) => child.markers()) : this.rows.toArray();
  }

  /** Up to so many of the markers below, without the cost of sorting them. */
  sample(count: number): Marker[] {
    const found = this.rows.sample(count);
    for (const child of this.byKey.values()) {
      if (found.length >= count) break;
      found.push(...child.sample(count - found.length));
    }
    return found;
  }

  /** Puts a marker in the right group below this one. */
  add(marker: Marker, groupings: readonly Grouping[], isLive = false, level = 0): void {
    this.count(marker, 1);
    const grouping = groupings[level];
    if (!grouping?.classify) {
      this.rows.add(marker, isLive);
      return;
    }
    const entry = grouping.classify(marker);
    let child = this.byKey.get(entry.key);
    if (!child) {
      this.byKey.set(entry.key, (child = new Group(entry, this.order, this, grouping)));
      this.ordered = undefined;
    }
    child.add(marker, groupings, isLive, level + 1);
  }

  /** Says that all markers so far were added in order. */
  takeAsSorted(): void {
    this.rows.takeAsSorted();
    for (const child of this.byKey.values()) child.takeAsSorted();
  }

  /** The innermost group below this one that a marker belongs in, if there is one. */
  find(marker: Marker, groupings: readonly Grouping[], level = 0): Group | undefined {
    const classify = groupings[level]?.classify;
    return classify ? this.byKey.get(classify(marker).key)?.find(marker, groupings, level + 1) : this;
  }

  /** To be called on the group that `find` gives. */
  remove(marker: Marker): void {
    this.rows.delete(marker);
    this.shrink(marker);
  }

  private shrink(marker: Marker): void {
    this.count(marker, -1);
    if (this.size === 0 && this.parent?.byKey.delete(this.entry.key)) this.parent.ordered = undefined;
    this.parent?.shrink(marker);
  }

  private count(marker: Marker, change: 1 | -1): void {
    const rank = severityRank(marker.attributes);
    this.size += change;
    if (isUserEditable(marker)) this.editableCount += change;
    this.severityCounts[rank] = (this.severityCounts[rank] ?? 0) + change;
  }
}
