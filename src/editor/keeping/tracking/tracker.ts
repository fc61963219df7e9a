import * as vscode from 'vscode';
import { movedTo, type MoveCause } from '../../../core/keeping/tracking/formerFiles';
import { isFollowedWhenClosed, TrackedFile } from '../../../core/keeping/tracking/trackedFile';
import { TrackedNotebook } from '../../../core/keeping/tracking/trackedNotebook';
import type { Delta } from '../../../core/model/markers/deltas';
import { isReported, Owner, type Marker } from '../../../core/model/markers/marker';
import { afterMove, isMoved, type Move } from '../../../core/model/markers/moves';
import { ALL_CELLS, cellOf, fileOf, isInNotebook, wholeTextOf } from '../../../core/model/markers/notebookCells';
import { parentOf, type Resource } from '../../../core/model/markers/resource';
import type { Anchor } from '../../../core/model/text/anchor';
import type { TextEdit } from '../../../core/model/text/range';
import { forEachSliced } from '../../../node/forEachSliced';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import type { FileChanges } from '../../host/fileEvents';
import { SILENT_JOB } from '../../host/jobs';
import { Lifetime } from '../../host/lifetime';
import type { Rearrangement } from '../../host/notebooks';
import { fromEditorRange } from '../../host/ranges';
import { FileIdentities } from './fileIdentities';
import { NotebookSync, TextSync, type TextSyncListener } from './textSync';

/** With more marked files than this, `whenIdle` trusts the watcher. */
const MAX_PROBED = 500;

/** Keeps every marker's range right, through edits to open documents and changes on the disk. */
export class Tracker extends Lifetime {
  private readonly syncs = new Map<Resource, TextSync>();
  private readonly unreported = new Set<TextSync>();
  private readonly reporting: Debounced;
  private readonly vanished = this.own(new vscode.EventEmitter<Resource>());
  private readonly textChanged = this.own(new vscode.EventEmitter<Resource>());
  private readonly moved = this.own(new vscode.EventEmitter<Move>());
  private readonly listener: TextSyncListener = {
    onWillRead: ({ file }) => this.fileIdentities.observe(file.resource),
    onUpdate: (sync) => this.reportSoon(sync),
    onTextChange: ({ file }) => this.textChanged.fire(file.resource),
    onVanish: ({ file }) => this.vanished.fire(fileOf(file.resource)),
  };

  readonly fileIdentities: FileIdentities;
  /** A tracked file or folder is no longer there. */
  readonly onDidVanish = this.vanished.event;
  /** A tracked text has changed, so its markers have new anchors. */
  readonly onDidChangeText = this.textChanged.event;
  /** Markers have followed a file or folder to its new name. */
  readonly onDidMove = this.moved.event;

  constructor(private readonly workbench: Workbench) {
    super();
    const { store, activity, fileEvents } = workbench;
    this.fileIdentities = new FileIdentities(workbench.resources);
    this.reporting = this.own(activity.debounce(100, () => store.settle()));
    this.own(store.onDidChange((deltas) => this.onDeltas(deltas)));
    this.own(store.onWillReplace(({ owner, resource }) => this.syncs.get(resource)?.file.dropWithheld(owner)));
    this.own(vscode.workspace.onDidChangeTextDocument((event) => this.onEdit(event)));
    this.own(vscode.workspace.onDidOpenTextDocument((document) => this.onOpen(document)));
    this.own(vscode.workspace.onDidCloseTextDocument((document) => this.onClose(document)));
    this.own(workbench.texts.onDidRelease((resource) => this.onRelease(resource)));
    this.own(workbench.resources.notebooks.onDidRearrange((change) => this.onRearranged(change)));
    this.own(vscode.workspace.onDidSaveNotebookDocument(({ uri }) => this.readAll([workbench.resources.of(uri)])));
    this.own(fileEvents.onDidChange((changes) => this.onFiles(changes)));
    // Watchers miss changes on network drives and in excluded folders.
    this.own(vscode.window.onDidChangeWindowState(({ focused }) => focused && activity.run(this.catchUp())));
    this.own(activity.addProbe(async () => store.resourcesOf(Owner.user).length <= MAX_PROBED && this.catchUp()));
    this.own({ dispose: () => this.syncs.forEach((sync) => void sync.watcher?.dispose()) });
  }

  /** Puts a marker in the store whose range is of another version of its file, and finds its place in this one. */
  restore(marker: Marker, anchor: Anchor | undefined): void {
    const previous = this.workbench.store.get(marker.id);
    if (previous) this.syncs.get(textOf(previous))?.file.forget(marker.id);
    const sync = this.syncFor(marker);
    const onCells = anchor && sync instanceof NotebookSync;
    const put = onCells ? { ...marker, resource: sync.file.resource, range: anchor.range } : marker;
    sync.file.restore(this.workbench.store.put(put), anchor);
    if (sync.document) this.reportSoon(sync);
    // VS Code keeps the document of a deleted file.
    if (!sync.document || (sync.stamp === undefined && marker.resource.startsWith('file:'))) sync.read();
  }

  /**
   * Moves markers to their file's new name, except those that their source will find again.
   * @param cause absent if the old name can never be a file again
   */
  move(move: Move, cause?: MoveCause): void {
    const { store, texts } = this.workbench;
    if (move.from === move.to) return;
    const markers = store.find({ resource: move.from, depth: move.depth });
    store.flush();
    const syncs = [...this.syncs.values()].filter(({ file }) => isMoved(file.resource, move));
    for (const marker of [...markers, ...syncs.flatMap(({ file }) => file.orphans)].filter(isFollowedWhenClosed)) {
      const anchor = this.anchorOf(marker);
      this.syncs.get(textOf(marker))?.file.drop(marker.id);
      const resource = afterMove(marker.resource, move);
      const remembers = cause !== undefined && marker.owner === Owner.user;
      this.restore(remembers ? movedTo(marker, anchor, fileOf(resource), cause) : { ...marker, resource }, anchor);
    }
    for (const sync of syncs) {
      const { document, file } = sync;
      const hasLostDocument = document !== undefined && texts.resourceOf(document) !== file.resource;
      if (file.isEmpty || hasLostDocument) this.discard(sync);
      if (hasLostDocument) this.onOpen(document);
    }
    this.moved.fire(move);
  }

  /** A file's markers, including the findings that were withheld when it vanished. */
  markersOf(file: Resource): Marker[] {
    const markers = this.workbench.store.find({ resource: file, depth: 'zero' });
    return [...markers, ...(this.syncs.get(file)?.file.orphans ?? [])];
  }

  userMarkersIn(file: Resource): Marker[] {
    return this.markersOf(file).filter(({ owner }) => owner === Owner.user);
  }

  /** Call `whenRead` first, or a marker on a closed file may have none yet. */
  anchorOf(marker: Marker): Anchor | undefined {
    return this.syncs.get(textOf(marker))?.file.anchorOf(marker.id);
  }

  /** Resolves once these resources' markers are in step with the text that is being read for them. */
  async whenRead(resources: Iterable<Resource>): Promise<void> {
    this.workbench.store.flush();
    await Promise.all(
      [...resources].flatMap((resource) => this.syncsAt(resource).flatMap(({ reading }) => reading ?? [])),
    );
  }

  /** Looks at the disk now, without waiting for the watcher. */
  refresh(resources: readonly Resource[]): Promise<void> {
    this.readAll(resources);
    return this.whenRead(resources);
  }

  /**
   * Call when a file may be newer than its document. If VS Code's watcher has missed the change, as it can in a folder
   * that a checkout has made anew, the markers follow the file instead.
   */
  async catchUpWithFile(resource: Resource): Promise<void> {
    const isReloaded = await this.workbench.texts.whenReloaded(resource, SILENT_JOB.signal);
    const sync = this.syncs.get(resource);
    if (!isReloaded && sync?.isOnDisk) sync.followDisk();
  }

  /**
   * Call before fixing a finding, and call the result afterwards. That withholds the finding until an undo restores its
   * text.
   */
  prepareToRetire(marker: Marker): () => Promise<void> {
    const anchor = this.anchorOf(marker);
    return async () => {
      await this.refresh([marker.resource]);
      const sync = this.syncs.get(marker.resource);
      if (!sync || !anchor) {
        this.workbench.store.delete([marker.id]);
        return;
      }
      sync.file.retire(marker, anchor);
      this.reportSoon(sync);
    };
  }

  /** Withholds a restored finding that was seen to be fixed, unless its file is again what it was at `anchor`. */
  async retireIfChanged(marker: Marker, anchor: Anchor): Promise<void> {
    await this.whenRead([marker.resource]);
    const sync = this.syncs.get(marker.resource);
    if (!sync || sync.file.hasLines(anchor.lines)) return;
    sync.file.retire(marker, anchor);
    this.reportSoon(sync);
  }

  /** Whether a tracked resource used to exist and is gone. */
  isMissing(resource: Resource): boolean {
    return this.syncsAt(resource).some(({ file }) => file.isMissing);
  }

  async missing(): Promise<Resource[]> {
    await this.whenRead(this.syncs.keys());
    return this.knownMissing();
  }

  /** Like `missing`, without waiting for the reads that are under way. */
  knownMissing(): Resource[] {
    return [...new Set([...this.syncs.values()].flatMap(({ file }) => (file.isMissing ? fileOf(file.resource) : [])))];
  }

  /** The syncs of the resource itself and of its notebook's cells. */
  private syncsAt(resource: Resource): TextSync[] {
    const keys = new Set([resource, fileOf(resource) + ALL_CELLS]);
    return [...keys].flatMap((key) => this.syncs.get(key) ?? []);
  }

  private onDeltas(deltas: readonly Delta[]): void {
    const emptied = new Set<TextSync>();
    for (const delta of deltas) {
      const { kind, marker } = delta;
      const sync = this.syncs.get(textOf(marker));
      if (kind !== 'removed') {
        if (!sync?.file.isFollowing(marker) || (delta.kind === 'changed' && delta.previous.owner !== marker.owner))
          this.follow(marker);
      } else if (sync && !this.hasOnlyChangedCell(marker)) {
        sync.file.forget(marker.id);
        emptied.add(sync);
      }
    }
    for (const sync of emptied) if (sync.file.isEmpty) this.discard(sync);
  }

  private hasOnlyChangedCell(removed: Marker): boolean {
    const current = isInNotebook(removed.resource) ? this.workbench.store.get(removed.id) : undefined;
    return current !== undefined && textOf(current) === textOf(removed);
  }

  private follow(marker: Marker): void {
    const document = this.workbench.texts.documentOf(marker.resource);
    const needsFollowing = marker.range
      ? document !== undefined || isFollowedWhenClosed(marker)
      : marker.owner === Owner.user;
    if (!needsFollowing) return;
    const sync = this.syncFor(marker);
    sync.file.follow(marker, sync.isLive && sync.file.hasText);
    if (sync.isLive) this.reportSoon(sync);
    else sync.read();
  }

  private syncFor(marker: Marker): TextSync {
    const { workbench, listener } = this;
    const { store, resources, fileEvents } = workbench;
    const resource = textOf(marker);
    let sync = this.syncs.get(resource);
    if (!sync) {
      sync = resource.endsWith(ALL_CELLS)
        ? new NotebookSync(new TrackedNotebook(resource, store), workbench, listener)
        : new TextSync(new TrackedFile(resource, store), workbench, listener);
      this.syncs.set(resource, sync);
      this.fileIdentities.observe(resource);
      sync.start();
    }
    const isUnwatched = parentOf(resource) !== undefined && !resources.folders.folderOf(resource);
    if (isUnwatched && marker.owner === Owner.user) sync.watcher ??= fileEvents.watch(fileOf(resource));
    return sync;
  }

  private discard(sync: TextSync): void {
    sync.watcher?.dispose();
    this.fileIdentities.forget(sync.file.resource);
    this.syncs.delete(sync.file.resource);
    this.unreported.delete(sync);
  }

  private onEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const { texts } = this.workbench;
    const resource = texts.resourceOf(document);
    const edits = (): TextEdit[] => contentChanges.map(({ range, text }) => ({ range: fromEditorRange(range), text }));
    const cell = contentChanges.length > 0 ? cellOf(resource) : undefined;
    const notebook = cell && this.syncs.get(wholeTextOf(resource));
    if (cell && notebook instanceof NotebookSync) notebook.editCell(cell, edits(), document.lineCount);
    if (texts.documentOf(resource) === document && !texts.isHeld(resource))
      this.syncs.get(resource)?.edit(document, edits());
  }

  /** Moves reported findings with their cells. Scans and extensions report their own markers again. */
  private onRearranged({ notebook, cells }: Rearrangement): void {
    const { store, resources } = this.workbench;
    store.flush();
    const findings = cells.flatMap((cell) => {
      const sync = this.syncs.get(cell);
      const resource = (sync?.document && resources.notebooks.resourceOf(sync.document.uri)) ?? cell;
      const own = store.at(cell).filter(isReported);
      const moved = own.map((marker) => ({ marker: { ...marker, resource }, anchor: this.anchorOf(marker) }));
      if (sync) this.discard(sync);
      return moved;
    });
    for (const { marker, anchor } of findings) this.restore(marker, anchor);
    const sync = this.syncs.get(notebook + ALL_CELLS);
    if (sync instanceof NotebookSync) sync.onRearranged();
  }

  private onRelease(resource: Resource): void {
    const sync = this.syncs.get(resource);
    if (sync?.document) sync.attach(sync.document);
  }

  private onOpen(document: vscode.TextDocument): void {
    const { texts, store } = this.workbench;
    const resource = texts.resourceOf(document);
    if (texts.documentOf(resource) !== document) return;
    store.flush();
    const known = this.syncs.get(resource);
    if (known) known.attach(document);
    for (const marker of store.at(resource)) if (!known?.file.isFollowing(marker)) this.follow(marker);
  }

  private onClose(document: vscode.TextDocument): void {
    const { texts, store } = this.workbench;
    const sync = this.syncs.get(texts.resourceOf(document));
    if (sync?.document !== document) return;
    const markers = store.at(sync.file.resource);
    store.flush();
    sync.document = undefined;
    for (const marker of markers) if (!isFollowedWhenClosed(marker)) sync.file.forget(marker.id);
    sync.file.dropWithheld(Owner.scan);
    // Unsaved edits may have been discarded.
    if (sync.file.isEmpty) this.discard(sync);
    else sync.read();
  }

  private onFiles(changes: FileChanges): void {
    const affected = new Set([...changes.keys()].flatMap((resource) => this.syncsAt(resource)));
    // Only a folder that comes or goes can concern the files below it.
    if ([...changes.values()].some((change) => change !== 'changed')) {
      for (const [resource, sync] of this.syncs) {
        for (let folder = parentOf(resource); folder !== undefined; folder = parentOf(folder)) {
          if ((changes.get(folder) ?? 'changed') !== 'changed') affected.add(sync);
        }
      }
    }
    for (const sync of affected) sync.read();
  }

  /** Reads the files with user markers whose changes the watcher missed. */
  private async catchUp(): Promise<void> {
    const { store, texts } = this.workbench;
    const changed: Resource[] = [];
    await forEachSliced(store.resourcesOf(Owner.user), (resource) => {
      if (this.syncs.get(wholeTextOf(resource))?.stamp !== this.workbench.resources.factsOf(resource)?.stamp)
        changed.push(resource);
    });
    for (const resource of changed) this.workbench.resources.checkSpelling(resource);
    await this.refresh(changed);
    await Promise.all(
      changed.filter((file) => !this.isMissing(file)).map((file) => texts.whenReloaded(file, SILENT_JOB.signal)),
    );
  }

  private readAll(resources: readonly Resource[]): void {
    for (const sync of resources.flatMap((resource) => this.syncsAt(resource))) sync.read();
  }

  private reportSoon(sync: TextSync): void {
    this.unreported.add(sync);
    this.workbench.store.defer(this.report);
    this.reporting.schedule();
  }

  private readonly report = (): void => {
    const syncs = [...this.unreported];
    this.unreported.clear();
    for (const { file, isOnDisk } of syncs) file.report(isOnDisk);
  };
}

/** The text that a marker is followed in. */
function textOf({ owner, resource }: Marker): Resource {
  return owner === Owner.user ? wholeTextOf(resource) : resource;
}
