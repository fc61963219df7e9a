import type { Marker } from '../../model/markers/marker';
import type { Group } from '../listings/group';
import type { Listing } from '../listings/listing';
import type { Gesture, RowKey, SelectMode } from './protocol';
import { keyOf, Rows, type GridRow } from './rows';

interface GridSource {
  listing(): Listing;
  marker(id: string): Marker | undefined;
}

/** The folding, cursor and selection of one view in the table. */
export class GridState {
  readonly selection = new Selection();
  private readonly collapsed = new Set<string>();
  private numbered: Rows | undefined;
  private cursorKey: RowKey | undefined;
  private lastCursor: number | undefined;
  /** Where a Shift selection starts. */
  private anchor: RowKey | undefined;

  constructor(private readonly source: GridSource) {}

  get rows(): Rows {
    // Read the listing first, since that may deliver deltas and so call `invalidate`.
    const listing = this.source.listing();
    if (this.numbered?.listing !== listing) this.numbered = new Rows(listing, this.collapsed);
    return this.numbered;
  }

  /** The index of the cursor's row. If that row is gone, the index that it last had. */
  get cursor(): number | undefined {
    const { count } = this.rows;
    this.lastCursor = this.indexOf(this.cursorKey) ?? this.lastCursor;
    return this.lastCursor === undefined || count === 0 ? undefined : Math.min(this.lastCursor, count - 1);
  }

  get cursorRow(): GridRow | undefined {
    const { cursor } = this;
    return cursor === undefined ? undefined : this.rows.at(cursor);
  }

  /** To be called whenever the listing changes. */
  invalidate(): void {
    this.numbered = undefined;
  }

  isExpanded(group: Group): boolean {
    return !this.collapsed.has(group.id);
  }

  setExpanded(groups: readonly Group[], expanded: boolean): void {
    for (const { id, parent } of groups) {
      if (expanded) this.collapsed.delete(id);
      else if (parent) this.collapsed.add(id);
    }
    this.invalidate();
  }

  /** Selects a marker, and unfolds the groups around it. */
  reveal(id: string): void {
    const group = this.rows.listing.groupOf(id);
    if (group) this.setExpanded([group, group.parent ?? group], true);
    this.moveTo(this.indexOf({ kind: 'marker', id }), 'only');
  }

  perform(gesture: Gesture): void {
    const { rows } = this;
    switch (gesture.kind) {
      case 'select':
        this.moveTo(this.indexOf(gesture.row), gesture.mode);
        break;
      case 'move':
        this.move(gesture.by, gesture.mode);
        break;
      case 'selectAll':
        this.selection.set(rows.slice(0, rows.count));
        break;
      case 'selectNone':
        this.selection.set([]);
        break;
      case 'collapse':
        this.collapseOrLeave();
        break;
      case 'expand':
        this.expandOrEnter();
        break;
      case 'collapseAll':
        this.collapseAll();
        break;
      case 'expandAll':
        this.collapsed.clear();
        this.invalidate();
        break;
    }
  }

  private move(by: number, mode: SelectMode): void {
    const target = (this.cursor ?? -1) + by;
    this.moveTo(Math.max(0, Math.min(target, this.rows.count - 1)), mode);
  }

  private moveTo(index: number | undefined, mode: SelectMode): void {
    const line = index === undefined ? undefined : this.rows.at(index);
    if (index === undefined || !line) return;
    if (mode === 'extend') {
      const start = this.indexOf(this.anchor) ?? this.cursor ?? index;
      this.anchor = keyOf(this.rows.at(start) ?? line);
      this.selection.set(this.rows.slice(Math.min(start, index), Math.max(start, index) + 1));
    } else {
      this.anchor = keyOf(line);
      if (mode === 'only') this.selection.set([line]);
      if (mode === 'toggle') this.selection.toggle(line);
    }
    this.cursorKey = keyOf(line);
    this.lastCursor = index;
  }

  private collapseOrLeave(): void {
    const line = this.cursorRow;
    if (!line) return;
    if (!line.marker && this.isExpanded(line.group)) this.setExpanded([line.group], false);
    else this.moveToHeading(line.marker ? line.group : line.group.parent);
  }

  private expandOrEnter(): void {
    const line = this.cursorRow;
    if (!line || line.marker) return;
    if (this.isExpanded(line.group)) this.move(1, 'only');
    else this.setExpanded([line.group], true);
  }

  private collapseAll(): void {
    const group = this.cursorRow?.group;
    this.moveToHeading(group?.parent?.parent ? group.parent : group);
    const all = this.rows.listing.groups.flatMap((outer) => [outer, ...outer.children]);
    this.setExpanded(all, false);
  }

  private moveToHeading(group: Group | undefined): void {
    if (group?.parent) this.moveTo(this.rows.indexOfGroup(group.id), 'only');
  }

  private indexOf(key: RowKey | undefined): number | undefined {
    const { rows } = this;
    if (key?.kind === 'group') return rows.indexOfGroup(key.id);
    const marker = key && this.source.marker(key.id);
    return marker && rows.indexOfMarker(marker);
  }
}

/** Selected rows, by id, so that they outlast any change of order, grouping or filter. */
class Selection {
  private readonly markerIds = new Set<string>();
  private readonly groupIds = new Set<string>();

  has({ group, marker }: GridRow): boolean {
    return marker ? this.markerIds.has(marker.id) : this.groupIds.has(group.id);
  }

  set(lines: readonly GridRow[]): void {
    this.markerIds.clear();
    this.groupIds.clear();
    for (const line of lines) this.add(line);
  }

  toggle(line: GridRow): void {
    if (!this.has(line)) {
      this.add(line);
      return;
    }
    if (line.marker) this.markerIds.delete(line.marker.id);
    // Deselect the headings above too, or they would still include the row.
    for (let group: Group | undefined = line.group; group; group = group.parent) this.groupIds.delete(group.id);
  }

  /**
   * What an action applies to, in display order, and never what the filters hide. A heading stands for its whole group
   * unless rows under it are selected too, so a range that runs into a group does not take the rest of it.
   */
  markersIn(listing: Listing): readonly Marker[] {
    const touched = new Set<Group | undefined>();
    for (const id of this.markerIds) touched.add(listing.groupOf(id));
    const collect = (group: Group): readonly Marker[] => {
      const below = touched.has(group)
        ? group.markers().filter(({ id }) => this.markerIds.has(id))
        : group.children.flatMap(collect);
      return below.length === 0 && this.groupIds.has(group.id) ? group.markers() : below;
    };
    return collect(listing.root);
  }

  private add({ group, marker }: GridRow): void {
    if (marker) this.markerIds.add(marker.id);
    else this.groupIds.add(group.id);
  }
}
