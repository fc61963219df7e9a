import * as vscode from 'vscode';
import { ALL_CELLS, cellOf, fileOf, isInNotebook, wholeOf } from '../../../core/markers/cells';
import type { Delta } from '../../../core/markers/deltas';
import { isReported, Owner, type Marker } from '../../../core/markers/marker';
import { afterMove, isMoved, type Move } from '../../../core/markers/moves';
import { parentOf, type Resource } from '../../../core/markers/resource';
import type { TextEdit } from '../../../core/text/range';
import type { Anchor } from '../../../core/text/anchor';
import { movedTo, type MoveCause } from '../../../core/tracking/formerFiles';
import { isFollowedWhenClosed, TrackedFile } from '../../../core/tracking/trackedFile';
import { TrackedNotebook } from '../../../core/tracking/trackedNotebook';
import type { Workbench } from '../../config/workbench';
import { forEachSliced, type Debounced } from '../../host/activity';
import type { FileChanges } from '../../host/fileEvents';
import { UNATTENDED } from '../../host/job';
import { Lifetime } from '../../host/lifetime';
import type { Rearrangement } from '../../host/notebooks';
import { fromEditorRange } from '../../host/ranges';
import { Feed, type FeedListener } from './feed';
import { NotebookFeed } from './notebookFeed';
import { Sightings } from './sightings';

/** With more marked files than this, `whenIdle` trusts the watcher. */
const MAX_PROBED = 500;

/** Keeps every marker's range right, through edits to open documents and changes on the disk. */
export class Tracker extends Lifetime {
  private readonly feeds = new Map<Resource, Feed>();
  private readonly unreported = new Set<Feed>();
  private readonly reporting: Debounced;
  private readonly vanished = this.own(new vscode.EventEmitter<Resource>());
  private readonly textChanged = this.own(new vscode.EventEmitter<Resource>());
  private readonly moved = this.own(new vscode.EventEmitter<Move>());
  private readonly listener: FeedListener = {
    onLook: ({ file }) => this.sightings.look(file.resource),
    onUpdate: (feed) => this.reportSoon(feed),
    onTextChange: ({ file }) => this.textChanged.fire(file.resource),
    onVanish: ({ file }) => this.vanished.fire(fileOf(file.resource)),
  };

  readonly sightings: Sightings;
  /** A tracked file or folder is no longer there. */
  readonly onDidVanish = this.vanished.event;
  /** A tracked text has changed, so its markers have new anchors. */
  readonly onDidChangeText = this.textChanged.event;
  /** Markers have followed a file or folder to its new name. */
  readonly onDidMove = this.moved.event;

  constructor(private readonly workbench: Workbench) {
    super();
    const { store, activity, fileEvents } = workbench;
    this.sightings = new Sightings(workbench.resources);
    this.reporting = this.own(activity.debounce(100, () => store.settle()));
    this.own(store.onDidChange((deltas) => this.onDeltas(deltas)));
    this.own(store.onWillReplace(({ owner, resource }) => this.feeds.get(resource)?.file.dropWithheld(owner)));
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
    this.own({ dispose: () => this.feeds.forEach((feed) => void feed.watcher?.dispose()) });
  }

  /** Puts a marker in the store whose range is of another version of its file, and finds its place in this one. */
  restore(marker: Marker, anchor: Anchor | undefined): void {
    const previous = this.workbench.store.get(marker.id);
    if (previous) this.feeds.get(textOf(previous))?.file.forget(marker.id);
    const feed = this.feedFor(marker);
    const onCells = anchor && feed instanceof NotebookFeed;
    const put = onCells ? { ...marker, resource: feed.file.resource, range: anchor.range } : marker;
    feed.file.restore(this.workbench.store.put(put), anchor);
    if (feed.document) this.reportSoon(feed);
    // VS Code keeps the document of a deleted file.
    if (!feed.document || (feed.stamp === undefined && marker.resource.startsWith('file:'))) feed.read();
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
    const feeds = [...this.feeds.values()].filter(({ file }) => isMoved(file.resource, move));
    for (const marker of [...markers, ...feeds.flatMap(({ file }) => file.orphans)].filter(isFollowedWhenClosed)) {
      const anchor = this.anchorOf(marker);
      this.feeds.get(textOf(marker))?.file.drop(marker.id);
      const resource = afterMove(marker.resource, move);
      const remembers = cause !== undefined && marker.owner === Owner.user;
      this.restore(remembers ? movedTo(marker, anchor, fileOf(resource), cause) : { ...marker, resource }, anchor);
    }
    for (const feed of feeds) {
      const { document, file } = feed;
      const hasLostDocument = document !== undefined && texts.resourceOf(document) !== file.resource;
      if (file.isEmpty || hasLostDocument) this.discard(feed);
      if (hasLostDocument) this.onOpen(document);
    }
    this.moved.fire(move);
  }

  /** A file's markers, including the findings that were withheld when it vanished. */
  markersOf(file: Resource): Marker[] {
    const markers = this.workbench.store.find({ resource: file, depth: 'zero' });
    return [...markers, ...(this.feeds.get(file)?.file.orphans ?? [])];
  }

  userMarkersIn(file: Resource): Marker[] {
    return this.markersOf(file).filter(({ owner }) => owner === Owner.user);
  }

  /** Call `whenRead` first, or a marker on a closed file may have none yet. */
  anchorOf(marker: Marker): Anchor | undefined {
    return this.feeds.get(textOf(marker))?.file.anchorOf(marker.id);
  }

  /** Resolves once these resources' markers are in step with the text that is being read for them. */
  async whenRead(resources: Iterable<Resource>): Promise<void> {
    this.workbench.store.flush();
    await Promise.all(
      [...resources].flatMap((resource) => this.feedsAt(resource).flatMap(({ reading }) => reading ?? [])),
    );
  }

  /** Looks at the disk now, without waiting for the watcher. */
  refresh(resources: readonly Resource[]): Promise<void> {
    this.readAll(resources);
    return this.whenRead(resources);
  }

  /**
   * Call before fixing a finding, and call the result afterwards. That withholds the finding until an undo restores its
   * text.
   */
  prepareToRetire(marker: Marker): () => Promise<void> {
    const anchor = this.anchorOf(marker);
    return async () => {
      await this.refresh([marker.resource]);
      const feed = this.feeds.get(marker.resource);
      if (!feed || !anchor) {
        this.workbench.store.delete([marker.id]);
        return;
      }
      feed.file.retire(marker, anchor);
      this.reportSoon(feed);
    };
  }

  /** Withholds a restored finding that was seen to be fixed, unless its file is again what it was at `anchor`. */
  async retireIfChanged(marker: Marker, anchor: Anchor): Promise<void> {
    await this.whenRead([marker.resource]);
    const feed = this.feeds.get(marker.resource);
    if (!feed || feed.file.hasLines(anchor.lines)) return;
    feed.file.retire(marker, anchor);
    this.reportSoon(feed);
  }

  /** Whether a tracked resource used to exist and is gone. */
  isMissing(resource: Resource): boolean {
    return this.feedsAt(resource).some(({ file }) => file.isMissing);
  }

  async missing(): Promise<Resource[]> {
    await this.whenRead(this.feeds.keys());
    return this.knownMissing();
  }

  /** Like `missing`, without waiting for the reads that are under way. */
  knownMissing(): Resource[] {
    return [...new Set([...this.feeds.values()].flatMap(({ file }) => (file.isMissing ? fileOf(file.resource) : [])))];
  }

  /** The syncs of the resource itself and of its notebook's cells. */
  private feedsAt(resource: Resource): Feed[] {
    const keys = new Set([resource, fileOf(resource) + ALL_CELLS]);
    return [...keys].flatMap((key) => this.feeds.get(key) ?? []);
  }

  private onDeltas(deltas: readonly Delta[]): void {
    const emptied = new Set<Feed>();
    for (const delta of deltas) {
      const { kind, marker } = delta;
      const feed = this.feeds.get(textOf(marker));
      if (kind !== 'removed') {
        if (!feed?.file.isFollowing(marker) || (delta.kind === 'changed' && delta.previous.owner !== marker.owner))
          this.follow(marker);
      } else if (feed && !this.hasOnlyChangedCell(marker)) {
        feed.file.forget(marker.id);
        emptied.add(feed);
      }
    }
    for (const feed of emptied) if (feed.file.isEmpty) this.discard(feed);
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
    const feed = this.feedFor(marker);
    feed.file.follow(marker, feed.isLive && feed.file.hasText);
    if (feed.isLive) this.reportSoon(feed);
    else feed.read();
  }

  private feedFor(marker: Marker): Feed {
    const { workbench, listener } = this;
    const { store, resources, fileEvents } = workbench;
    const resource = textOf(marker);
    let feed = this.feeds.get(resource);
    if (!feed) {
      feed = resource.endsWith(ALL_CELLS)
        ? new NotebookFeed(new TrackedNotebook(resource, store), workbench, listener)
        : new Feed(new TrackedFile(resource, store), workbench, listener);
      this.feeds.set(resource, feed);
      this.sightings.look(resource);
      feed.start();
    }
    const isUnwatched = parentOf(resource) !== undefined && !resources.folders.folderOf(resource);
    if (isUnwatched && marker.owner === Owner.user) feed.watcher ??= fileEvents.watch(fileOf(resource));
    return feed;
  }

  private discard(feed: Feed): void {
    feed.watcher?.dispose();
    this.sightings.forget(feed.file.resource);
    this.feeds.delete(feed.file.resource);
    this.unreported.delete(feed);
  }

  private onEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const { texts } = this.workbench;
    const resource = texts.resourceOf(document);
    const edits = (): TextEdit[] => contentChanges.map(({ range, text }) => ({ range: fromEditorRange(range), text }));
    const cell = contentChanges.length > 0 ? cellOf(resource) : undefined;
    const notebook = cell && this.feeds.get(wholeOf(resource));
    if (cell && notebook instanceof NotebookFeed) notebook.editCell(cell, edits(), document.lineCount);
    if (texts.documentOf(resource) === document && !texts.isHeld(resource))
      this.feeds.get(resource)?.edit(document, edits());
  }

  /** Moves reported findings with their cells. Scans and extensions report their own markers again. */
  private onRearranged({ notebook, cells }: Rearrangement): void {
    const { store, resources } = this.workbench;
    store.flush();
    const findings = cells.flatMap((cell) => {
      const feed = this.feeds.get(cell);
      const resource = (feed?.document && resources.notebooks.resourceOf(feed.document.uri)) ?? cell;
      const own = store.at(cell).filter(isReported);
      const moved = own.map((marker) => ({ marker: { ...marker, resource }, anchor: this.anchorOf(marker) }));
      if (feed) this.discard(feed);
      return moved;
    });
    for (const { marker, anchor } of findings) this.restore(marker, anchor);
    const feed = this.feeds.get(notebook + ALL_CELLS);
    if (feed instanceof NotebookFeed) feed.onRearranged();
  }

  private onRelease(resource: Resource): void {
    const feed = this.feeds.get(resource);
    if (feed?.document) feed.attach(feed.document);
  }

  private onOpen(document: vscode.TextDocument): void {
    const { texts, store } = this.workbench;
    const resource = texts.resourceOf(document);
    if (texts.documentOf(resource) !== document) return;
    store.flush();
    const known = this.feeds.get(resource);
    if (known) known.attach(document);
    for (const marker of store.at(resource)) if (!known?.file.isFollowing(marker)) this.follow(marker);
  }

  private onClose(document: vscode.TextDocument): void {
    const { texts, store } = this.workbench;
    const feed = this.feeds.get(texts.resourceOf(document));
    if (feed?.document !== document) return;
    const markers = store.at(feed.file.resource);
    store.flush();
    feed.document = undefined;
    for (const marker of markers) if (!isFollowedWhenClosed(marker)) feed.file.forget(marker.id);
    feed.file.dropWithheld(Owner.scan);
    // Unsaved edits may have been discarded.
    if (feed.file.isEmpty) this.discard(feed);
    else feed.read();
  }

  private onFiles(changes: FileChanges): void {
    const affected = new Set([...changes.keys()].flatMap((resource) => this.feedsAt(resource)));
    // Only a folder that comes or goes can concern the files below it.
    if ([...changes.values()].some((change) => change !== 'changed')) {
      for (const [resource, feed] of this.feeds) {
        for (let folder = parentOf(resource); folder !== undefined; folder = parentOf(folder)) {
          if ((changes.get(folder) ?? 'changed') !== 'changed') affected.add(feed);
        }
      }
    }
    for (const feed of affected) feed.read();
  }

  /** Reads the files with user markers whose changes the watcher missed. */
  private async catchUp(): Promise<void> {
    const { store, texts } = this.workbench;
    const changed: Resource[] = [];
    await forEachSliced(store.resourcesOf(Owner.user), (resource) => {
      if (this.feeds.get(wholeOf(resource))?.stamp !== this.workbench.resources.factsOf(resource)?.stamp)
        changed.push(resource);
    });
    for (const resource of changed) this.workbench.resources.checkSpelling(resource);
    await this.refresh(changed);
    await Promise.all(
      changed.filter((file) => !this.isMissing(file)).map((file) => texts.whenReloaded(file, UNATTENDED.signal)),
    );
  }

  private readAll(resources: readonly Resource[]): void {
    for (const feed of resources.flatMap((resource) => this.feedsAt(resource))) feed.read();
  }

  private reportSoon(feed: Feed): void {
    this.unreported.add(feed);
    this.workbench.store.defer(this.report);
    this.reporting.schedule();
  }

  private readonly report = (): void => {
    const feeds = [...this.unreported];
    this.unreported.clear();
    for (const { file, isOnDisk } of feeds) file.report(isOnDisk);
  };
}

/** The text that a marker is followed in. */
function textOf({ owner, resource }: Marker): Resource {
  return owner === Owner.user ? wholeOf(resource) : resource;
}
