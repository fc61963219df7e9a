import type * as vscode from 'vscode';
import type { TrackedContent, TrackedFile } from '../../../core/keeping/tracking/trackedFile';
import type { TrackedNotebook } from '../../../core/keeping/tracking/trackedNotebook';
import { fileOf } from '../../../core/model/markers/notebookCells';
import { cellsOf } from '../../../core/model/notebooks/ipynb';
import { splitLines } from '../../../core/model/text/lines';
import type { TextEdit } from '../../../core/model/text/range';
import type { Host } from '../../host/host';

export interface TextSyncListener {
  /** The disk is about to be read. */
  onWillRead(sync: TextSync): void;
  /** Its markers may have new places. */
  onUpdate(sync: TextSync): void;
  onTextChange(sync: TextSync): void;
  onVanish(sync: TextSync): void;
}

/** Keeps one tracked file supplied with its text: from its document while it has one, and otherwise from the disk. */
export class TextSync<File extends TrackedFile = TrackedFile> {
  /** Whether the document was clean after its last event. An edit's own event may not show `isDirty` yet. */
  private isClean = false;
  /** Another read must follow the one under way. */
  private isReadStale = false;
  /** A clean document that VS Code has failed to reload. It counts as closed until its next event. */
  private outdated: vscode.TextDocument | undefined;

  /** The document whose every edit has been applied to `file`. */
  document: vscode.TextDocument | undefined;
  reading: Promise<void> | undefined;
  /** The file's stamp when it was last looked at. */
  stamp: string | undefined;
  watcher: vscode.Disposable | undefined;

  constructor(
    readonly file: File,
    protected readonly host: Host,
    protected readonly listener: TextSyncListener,
  ) {
    this.stamp = host.resources.factsOf(file.resource)?.stamp;
  }

  /** Whether edits arrive as they are made. */
  get isLive(): boolean {
    return this.document !== undefined;
  }

  /** Whether its text has no unsaved edits. */
  get isOnDisk(): boolean {
    return !this.document || this.isClean;
  }

  /** Takes the text of the open document, if there is one. */
  start(): void {
    const document = this.host.texts.documentOf(this.file.resource);
    if (document) this.attach(document);
  }

  attach(document: vscode.TextDocument): void {
    this.document = document;
    this.outdated = undefined;
    this.isClean = !document.isDirty;
    this.setContent(splitLines(document.getText()));
  }

  /** @param edits none if only the document's state has changed */
  edit(document: vscode.TextDocument, edits: readonly TextEdit[]): void {
    if (this.document !== document || (!this.file.hasText && edits.length > 0)) {
      this.attach(document);
    } else if (edits.length > 0) {
      if (this.isClean) this.file.noteSaved();
      this.file.edit(edits);
      this.listener.onUpdate(this);
      this.listener.onTextChange(this);
    } else if (!document.isDirty) {
      this.file.noteSaved();
    }
    this.isClean = !document.isDirty;
  }

  followDisk(): void {
    this.outdated ??= this.document;
    this.document = undefined;
    this.read();
  }

  read(): void {
    this.isReadStale = true;
    if (this.reading) return;
    this.reading = this.readUntilCurrent();
    this.host.activity.run(this.reading);
  }

  protected async readOnce(): Promise<void> {
    const { texts } = this.host;
    const { resource } = this.file;
    const documentNow = (): vscode.TextDocument | undefined =>
      texts.documentOf(resource) === this.outdated ? undefined : texts.documentOf(resource);
    const isOpen = documentNow() !== undefined;
    const onDisk = isOpen ? { reason: await texts.presenceOf(resource) } : await texts.readFile(resource);
    const document = documentNow();
    this.isReadStale ||= isOpen && !document;
    if (this.isReadStale) return;

    // VS Code keeps the document of a deleted file. Count the file as gone unless the document has unsaved edits.
    const isGone = typeof onDisk !== 'string' && onDisk.reason === 'missing' && !document?.isDirty;
    if (!document) this.setContent(typeof onDisk === 'string' ? splitLines(onDisk) : onDisk.reason);
    else if (isGone && !document.isUntitled) this.setContent('missing');
    else if (this.document !== document || !this.file.hasText) this.attach(document);
  }

  protected setContent(content: TrackedContent): void {
    this.take(() => this.file.setContent(content), this.isOnDisk);
  }

  /** @param change sets the file's text, and returns whether it changed */
  protected take(change: () => boolean, isSaved: boolean): void {
    const { file, listener } = this;
    const wasMissing = file.isMissing;
    const hadText = file.hasText || wasMissing;
    if (change() && hadText) listener.onTextChange(this);
    if (isSaved) file.noteSaved();
    if (file.isMissing && !wasMissing) listener.onVanish(this);
    listener.onUpdate(this);
  }

  private async readUntilCurrent(): Promise<void> {
    // Lets the rest of a batch of markers arrive first.
    await Promise.resolve();
    try {
      while (this.isReadStale) {
        this.isReadStale = false;
        this.stamp = this.host.resources.factsOf(this.file.resource)?.stamp;
        this.listener.onWillRead(this);
        await this.readOnce();
      }
    } finally {
      // Clear this in the same turn as the last check of `isReadStale`, or a request in between would be lost.
      this.reading = undefined;
    }
  }
}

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
