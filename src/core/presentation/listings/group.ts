import { partitionPoint } from '../../collections';
import {
  isUserEditable,
  SEVERITIES,
  severityRank,
  type Marker,
  type Safety,
  type Severity,
} from '../../model/markers/marker';
import { compareEntries, type GroupEntry, type Grouping } from '../../views/grouping';
import type { Order } from '../../views/sortOrder';

/** A node of a listing. It holds either groups or markers, never both. Empty groups are dropped. */
export class Group {
  /** Unique within the listing, and stable across listings with the same groupings. */
  readonly id: string;
  readonly rows: SortedMarkers;
  size = 0;
  editableCount = 0;
  /** Counted only if the grouping asks for it. */
  readonly fixCounts: Record<Safety, number> = { safe: 0, unsafe: 0 };

  private readonly severityCounts = new Array<number>(SEVERITIES.length + 1).fill(0);
  private readonly byKey = new Map<string, Group>();
  private ordered: Group[] | undefined;

  /** The root has no parent and no grouping. */
  constructor(
    readonly entry: GroupEntry,
    private readonly order: Order,
    readonly parent?: Group,
    readonly grouping?: Grouping,
  ) {
    this.id = parent ? `${parent.id}/${JSON.stringify([grouping?.id, entry.key])}` : '';
    this.rows = new SortedMarkers(order);
  }

  get children(): readonly Group[] {
    return (this.ordered ??= [...this.byKey.values()].sort((a, b) => this.compare(a.entry, b.entry, a.grouping)));
  }

  /** Compares two child headings. Their groups need not exist any more. */
  compare(a: GroupEntry, b: GroupEntry, grouping: Grouping | undefined): number {
    const sizeOf = ({ key }: GroupEntry): number => (grouping?.isLargestFirst ? (this.byKey.get(key)?.size ?? 0) : 0);
    return b.priority - a.priority || sizeOf(b) - sizeOf(a) || compareEntries(a, b);
  }

  childAt({ key }: GroupEntry): Group | undefined {
    return this.byKey.get(key);
  }

  countOf(severity: Severity): number {
    return this.severityCounts[SEVERITIES.indexOf(severity)] ?? 0;
  }

  /** Every marker below, in display order. */
  markers(): readonly Marker[] {
    return this.byKey.size > 0 ? this.children.flatMap((child) => child.markers()) : this.rows.toArray();
  }

  /** Up to `count` of the markers below, in no particular order, which avoids a sort. */
  sample(count: number): Marker[] {
    const found = this.rows.sample(count);
    for (const child of this.byKey.values()) {
      if (found.length >= count) break;
      found.push(...child.sample(count - found.length));
    }
    return found;
  }

  /** Puts a marker in the right group below this one. */
  add(marker: Marker, groupings: readonly Grouping[]): void {
    let group: Group = this.count(marker, 1);
    for (const grouping of groupings) {
      const { nest, classify } = grouping;
      if (nest) for (const entry of nest(marker)) group = group.childFor(entry, grouping).count(marker, 1);
      else if (classify) group = group.childFor(classify(marker), grouping).count(marker, 1);
    }
    group.rows.add(marker);
  }

  /** The innermost group that a marker belongs in, if that group exists. */
  find(marker: Marker, groupings: readonly Grouping[]): Group | undefined {
    const entries = groupings.flatMap(({ nest, classify }) => nest?.(marker) ?? classify?.(marker) ?? []);
    return entries.reduce<Group | undefined>((group, entry) => group?.childAt(entry), this);
  }

  /** Call this on the group that `find` returns. */
  remove(marker: Marker): void {
    this.rows.delete(marker);
    this.shrink(marker);
  }

  private childFor(entry: GroupEntry, grouping: Grouping): Group {
    let child = this.byKey.get(entry.key);
    if (!child) {
      this.byKey.set(entry.key, (child = new Group(entry, this.order, this, grouping)));
      this.ordered = undefined;
    }
    return child;
  }

  private shrink(marker: Marker): void {
    this.count(marker, -1);
    if (this.size === 0 && this.parent?.byKey.delete(this.entry.key)) this.parent.ordered = undefined;
    this.parent?.shrink(marker);
  }

  private count(marker: Marker, change: 1 | -1): this {
    this.size += change;
    if (this.parent && this.grouping?.isLargestFirst) this.parent.ordered = undefined;
    if (isUserEditable(marker)) this.editableCount += change;
    const safety = this.grouping?.fixabilityOf?.(marker);
    if (safety) this.fixCounts[safety] += change;
    const rank = severityRank(marker.attributes);
    this.severityCounts[rank] = (this.severityCounts[rank] ?? 0) + change;
    return this;
  }
}

/** Inserting up to this many markers one by one is quicker than sorting a large group again. */
const MAX_INSERTED = 500;

/** A set of markers that is sorted when it is read. A change only takes note, so a group that nobody reads is cheap. */
class SortedMarkers {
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
