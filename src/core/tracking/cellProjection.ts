import { partitionPoint } from '../collections';
import { cellOf, cellResource, fileOf, wholeOf } from '../markers/cells';
import type { Marker } from '../markers/marker';
import type { Resource } from '../markers/resource';
import type { MarkerPatch, MarkerStore } from '../markers/store';
import { rangeOf, sameRange, type Range } from '../text/range';

/** The store as it looks from a notebook's cells read as one text: markers on cells are on that text. */
export class CellProjection {
  /** The first line of each cell, and then the number of lines. */
  private starts: readonly number[] = [];
  /** The range in the whole text that each range in a cell was made from, or was first seen as. */
  private readonly origins = new WeakMap<Range, Range>();

  constructor(
    private readonly whole: Resource,
    private readonly store: MarkerStore,
  ) {}

  get isKnown(): boolean {
    return this.starts.length > 0;
  }

  setLayout(lineCounts: readonly number[]): void {
    let start = 0;
    this.starts = [0, ...lineCounts.map((count) => (start += count))];
  }

  /** @param cell from 1 */
  inWhole(cell: number, range: Range): Range {
    return shifted(range, this.starts[Math.min(cell, this.starts.length) - 1] ?? 0);
  }

  /** The cell that a range of the whole text starts in, and the range there. */
  inCell(range: Range): { readonly cell: number; readonly range: Range } {
    const { starts } = this;
    const cell = Math.max(
      partitionPoint(starts.length - 1, (index) => (starts[index] ?? 0) <= range.startLine),
      1,
    );
    const [start = 0, end = 0] = [starts[cell - 1], starts[cell]];
    // A cell may have been split in the middle of the range.
    const cut = range.endLine < end ? range : { ...range, endLine: range.startLine, endColumn: range.startColumn };
    return { cell, range: shifted(cut, -start) };
  }

  flatten(marker: Marker): Marker {
    const cell = cellOf(marker.resource);
    if (cell === undefined || wholeOf(marker.resource) !== this.whole) return marker;
    const range = marker.range && (this.origins.get(marker.range) ?? this.inWhole(cell, marker.range));
    if (marker.range && range) this.origins.set(marker.range, range);
    return { ...marker, resource: this.whole, range };
  }

  get(id: string): Marker | undefined {
    const marker = this.store.get(id);
    return marker && this.flatten(marker);
  }

  put(marker: Marker): Marker {
    const current = this.store.get(marker.id);
    const { range: flat } = marker;
    // A lost marker's range is of an older layout, so it keeps the cell that it had.
    const { cell, range } = flat && !marker.unplaced && this.isKnown ? this.inCell(flat) : {};
    if (cell === undefined || !range || !flat) {
      const kept = current?.range && { ...current.range };
      if (kept && flat) this.origins.set(kept, flat);
      const isOnCell = current !== undefined && cellOf(current.resource) !== undefined;
      return this.store.put(isOnCell ? { ...marker, resource: current.resource, range: kept } : marker);
    }
    this.origins.set(range, flat);
    return this.store.put({ ...marker, resource: cellResource(fileOf(this.whole), cell), range });
  }

  /** For a marker whose place in the whole text may be the same, while the cells around it have changed. */
  refresh(id: string): void {
    const marker = this.store.get(id);
    const flat = marker && this.flatten(marker);
    if (!flat?.range || flat.unplaced || !this.isKnown) return;
    const { cell, range } = this.inCell(flat.range);
    if (cellOf(marker?.resource ?? '') !== cell || !sameRange(marker?.range, range)) this.put(flat);
  }

  update(id: string, patch: MarkerPatch): Marker | undefined {
    return this.store.update(id, patch);
  }

  delete(ids: readonly string[]): void {
    this.store.delete(ids);
  }
}

function shifted({ startLine, startColumn, endLine, endColumn }: Range, lines: number): Range {
  return rangeOf(startLine + lines, startColumn, endLine + lines, endColumn);
}
