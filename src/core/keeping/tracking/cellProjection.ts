import { partitionPoint } from '../../collections';
import type { Marker } from '../../model/markers/marker';
import { cellOf, cellResource, fileOf, wholeTextOf } from '../../model/markers/notebookCells';
import type { Resource } from '../../model/markers/resource';
import type { MarkerPatch, MarkerStore } from '../../model/markers/store';
import { sameRange, shiftLines, type Range } from '../../model/text/range';

/** A view of the store in which markers on a notebook's cells lie in one text, made of all the cells. */
export class CellProjection {
  /** The first line of each cell, and then the number of lines. */
  private starts: readonly number[] = [];
  /** Maps a range in a cell to its range in the whole text, so that the same range gives the same object. */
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
    return shiftLines(range, this.starts[Math.min(cell, this.starts.length) - 1] ?? 0);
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
    return { cell, range: shiftLines(cut, -start) };
  }

  flatten(marker: Marker): Marker {
    const cell = cellOf(marker.resource);
    if (cell === undefined || wholeTextOf(marker.resource) !== this.whole) return marker;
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
    // An unplaced marker's range refers to an older layout, so the marker stays in its cell.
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

  /** Updates a marker's cell after the layout changed, even if its range in the whole text is the same. */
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
