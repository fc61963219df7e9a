import { partitionPoint } from '../../collections';
import type { Marker } from '../../model/markers/marker';
import type { Group } from '../listings/group';
import type { Listing } from '../listings/listing';
import type { RowKey } from './protocol';

/** A group's heading, or one of its markers. */
export interface GridRow {
  readonly group: Group;
  readonly marker?: Marker | undefined;
}

/** A heading and the markers that show directly under it. A flat list is one block without a heading. */
interface Block {
  readonly group: Group;
  readonly start: number;
  readonly firstMarker: number;
  readonly end: number;
}

export function keyOf({ group, marker }: GridRow): RowKey {
  return marker ? { kind: 'marker', id: marker.id } : { kind: 'group', id: group.id };
}

/**
 * Numbers the rows of a listing. Valid until the listing or the folding changes. Building visits only groups:
 * markers are sorted only in a group whose rows are read.
 */
export class Rows {
  private readonly blocks: Block[] = [];
  private readonly blocksById = new Map<string, Block>();

  constructor(
    readonly listing: Listing,
    private readonly collapsed: ReadonlySet<string>,
  ) {
    for (const group of listing.groups) this.add(group);
  }

  get count(): number {
    return this.blocks.at(-1)?.end ?? 0;
  }

  at(index: number): GridRow | undefined {
    return this.slice(index, index + 1)[0];
  }

  slice(start: number, end: number): GridRow[] {
    const lines: GridRow[] = [];
    const { blocks } = this;
    for (let next = partitionPoint(blocks.length, (index) => (blocks[index]?.end ?? 0) <= start); ; next++) {
      const block = blocks[next];
      if (!block || block.start >= end) return lines;
      const { group, firstMarker } = block;
      for (let index = Math.max(start, block.start); index < Math.min(end, block.end); index++) {
        lines.push(index < firstMarker ? { group } : { group, marker: group.rows.toArray()[index - firstMarker] });
      }
    }
  }

  indexOfGroup(id: string): number | undefined {
    return this.blocksById.get(id)?.start;
  }

  /** Undefined for a marker that is filtered out or folded away. */
  indexOfMarker(marker: Marker): number | undefined {
    const group = this.listing.groupOf(marker.id);
    const block = group && this.blocksById.get(group.id);
    if (!block || block.firstMarker === block.end) return undefined;
    return block.firstMarker + group.rows.indexOf(marker);
  }

  private add(group: Group): void {
    const isOpen = !this.collapsed.has(group.id);
    const start = this.count;
    const firstMarker = group.parent ? start + 1 : start;
    const end = firstMarker + (isOpen && group.children.length === 0 ? group.size : 0);
    const block = { group, start, firstMarker, end };
    this.blocks.push(block);
    this.blocksById.set(group.id, block);
    if (isOpen) for (const child of group.children) this.add(child);
  }
}
