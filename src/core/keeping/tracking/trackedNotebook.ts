import type { Marker } from '../../model/markers/marker';
import type { Resource } from '../../model/markers/resource';
import type { MarkerStore } from '../../model/markers/store';
import type { Anchor } from '../../model/text/anchor';
import { sameLines, type Lines } from '../../model/text/lines';
import { sameRange, shiftLines, type TextEdit } from '../../model/text/range';
import { CellProjection } from './cellProjection';
import { TrackedFile } from './trackedFile';

interface TrackedCell {
  readonly lines: Lines;
  /** Stays the same while a loaded cell moves. Absent for a cell that is read from disk. */
  readonly identity?: unknown;
}

/**
 * Follows a user's markers in a notebook. Its cells count as one text with nothing between them, so splitting and
 * joining cells changes nothing, and a change on the disk is one like any other.
 */
export class TrackedNotebook extends TrackedFile {
  private readonly projection: CellProjection;
  private cells: { readonly identity: unknown; lineCount: number }[] = [];
  /** Markers on cells that have yet to be read. */
  private readonly early = new Map<string, Marker>();
  /** The anchors before the last edit. VS Code splits and joins cells in two steps, and the first is an edit. */
  private beforeEdit = new Map<string, Anchor>();

  constructor(whole: Resource, store: MarkerStore) {
    const projection = new CellProjection(whole, store);
    super(whole, projection);
    this.projection = projection;
  }

  override get isEmpty(): boolean {
    return super.isEmpty && this.early.size === 0;
  }

  override isFollowing(marker: Marker): boolean {
    return this.projection.isKnown || marker.resource === this.resource
      ? super.isFollowing(this.projection.flatten(marker))
      : this.early.get(marker.id) === marker;
  }

  override follow(marker: Marker, isTextCurrent: boolean): void {
    this.beforeEdit.delete(marker.id);
    if (this.projection.isKnown || marker.resource === this.resource)
      super.follow(this.projection.flatten(marker), isTextCurrent);
    else this.early.set(marker.id, marker);
  }

  override forget(id: string): void {
    this.early.delete(id);
    super.forget(id);
  }

  /** @param cell from 1 */
  editCell(cell: number, edits: readonly TextEdit[], lineCount: number): void {
    const edited = this.cells[cell - 1];
    if (!edited) return;
    this.beforeEdit = this.anchors();
    this.edit(edits.map(({ range, text }) => ({ range: this.projection.inWhole(cell, range), text })));
    edited.lineCount = lineCount;
    this.projection.setLayout(this.cells.map((one) => one.lineCount));
  }

  /** Returns whether the text differs from the one known before. */
  setCells(cells: readonly TrackedCell[]): boolean {
    const lines = cells.flatMap((cell) => cell.lines);
    const [anyBefore] = this.beforeEdit.values();
    const isRegrouped = anyBefore !== undefined && withoutSpace(anyBefore.lines) === withoutSpace(lines);
    const anchors = isRegrouped ? this.beforeEdit : this.anchorsInMovedCells(cells, lines);
    this.beforeEdit = new Map();
    this.cells = cells.map(({ identity, lines: own }) => ({ identity, lineCount: own.length }));
    this.projection.setLayout(this.cells.map(({ lineCount }) => lineCount));

    const isChanged = this.setContent([...lines]);
    for (const [id, anchor] of anchors) {
      const marker = this.projection.get(id);
      if (marker && super.isFollowing(marker)) this.restore(marker, anchor);
    }
    for (const marker of this.early.values()) this.follow(marker, true);
    this.early.clear();
    return isChanged;
  }

  override report(isOnDisk = false): void {
    super.report(isOnDisk);
    if (this.hasText) for (const id of this.ids) this.projection.refresh(id);
  }

  /** Exact new anchors for the markers in cells that only moved. Re-anchoring could confuse similar cells. */
  private anchorsInMovedCells(cells: readonly TrackedCell[], lines: Lines): Map<string, Anchor> {
    const exact = new Map<string, Anchor>();
    for (const [id, anchor] of this.anchors()) {
      const { cell, range } = this.projection.inCell(anchor.range);
      const { identity } = this.cells[cell - 1] ?? {};
      const index = identity === undefined ? -1 : cells.findIndex((one) => one.identity === identity);
      if (index < 0 || !this.hasLines(anchor.lines)) continue;
      const start = cells.slice(0, index).reduce((sum, one) => sum + one.lines.length, 0);
      const moved = shiftLines(range, start);
      // After two equal cells have changed places the text is still the saved one, but the saved place is wrong.
      const saved = anchor.saved && sameLines(anchor.saved.lines, lines) ? undefined : anchor.saved;
      if (!sameRange(moved, anchor.range) || !this.hasLines(lines)) exact.set(id, { lines, range: moved, saved });
    }
    return exact;
  }

  private anchors(): Map<string, Anchor> {
    const pairs = this.ids.map((id) => [id, this.anchorOf(id)] as const);
    return new Map(pairs.filter((pair): pair is [string, Anchor] => pair[1] !== undefined));
  }
}

function withoutSpace(lines: Lines): string {
  return lines.join('').replace(/\s+/g, '');
}
