import { fileOf } from '../../../core/markers/cells';
import { cellsOf } from '../../../core/notebooks/ipynb';
import { splitLines } from '../../../core/text/lines';
import type { TextEdit } from '../../../core/text/range';
import type { TrackedNotebook } from '../../../core/tracking/trackedNotebook';
import { TextSync } from './feed';

/** Supplies a notebook's cells: the loaded ones, or else those on the disk. */
export class NotebookSync extends TextSync<TrackedNotebook> {
  override get isLive(): boolean {
    return this.host.resources.notebooks.at(this.file.resource) !== undefined && this.file.hasText;
  }

  override get isOnDisk(): boolean {
    return !this.host.resources.notebooks.at(this.file.resource)?.isDirty;
  }

  override start(): void {
    this.takeLoadedCells();
  }

  onRearranged(): void {
    if (!this.takeLoadedCells()) this.read();
  }

  /** @param cell from 1 */
  editCell(cell: number, edits: readonly TextEdit[], lineCount: number): void {
    this.file.editCell(cell, edits, lineCount);
    this.listener.onUpdate(this);
    this.listener.onTextChange(this);
  }

  protected override async readOnce(): Promise<void> {
    const { resources, texts } = this.host;
    const file = fileOf(this.file.resource);
    const onDisk = resources.notebooks.at(file) ? { reason: await texts.presenceOf(file) } : await texts.readFile(file);
    const loaded = resources.notebooks.at(file);
    const reason = typeof onDisk === 'string' ? 'opaque' : onDisk.reason;
    // VS Code keeps a deleted notebook loaded. Count it as gone unless it has unsaved edits.
    const isGone = reason === 'missing' && !loaded?.isDirty && !loaded?.isUntitled;
    if (!isGone && this.takeLoadedCells()) return;
    const cells = typeof onDisk === 'string' && cellsOf(onDisk)?.map(({ source }) => ({ lines: splitLines(source) }));
    if (cells) this.take(() => this.file.setCells(cells), true);
    else this.setContent(reason);
  }

  /** Returns whether the notebook is loaded. */
  private takeLoadedCells(): boolean {
    const { notebooks } = this.host.resources;
    const { resource } = this.file;
    const cells = notebooks
      .documentsOf(resource)
      ?.map((cell) => ({ identity: cell, lines: splitLines(cell.getText()) }));
    if (cells) this.take(() => this.file.setCells(cells), this.isOnDisk);
    return cells !== undefined;
  }
}
