import * as vscode from 'vscode';
import type { Delta } from '../../../core/model/markers/deltas';
import { Owner, type Marker } from '../../../core/model/markers/marker';
import { fileOf, wholeTextOf } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { isAtOrUnder } from '../../../core/paths';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { isIgnoredByGit } from '../../host/gitIgnored';
import { Lifetime } from '../../host/lifetime';
import { inform } from '../../host/messages';
import type { Tracker } from '../tracking/tracker';
import { JournalMarkerFile } from './journalMarkerFile';
import type { Journals } from './journals';
import type { MarkerFile, MarkerFileContext, WriteReason } from './markerFile';
import { SyncQueue } from './syncQueue';
import { TeamMarkerFile } from './teamMarkerFile';

/** Decides which markers are stored, in which marker file, and when. */
export class MarkerStorage extends Lifetime {
  private files: readonly MarkerFile[] = [];
  private readonly watchers = new Map<MarkerFile, vscode.Disposable>();
  /** Markers that are moving to another marker file. They leave the old one only once the new one is written. */
  private readonly moving = new Map<string, MarkerFile>();
  private readonly edited = new Set<Resource>();
  private readonly syncQueue: SyncQueue;
  private readonly notingShifts: Debounced;
  private readonly opened = this.own(new vscode.EventEmitter<readonly Resource[]>());

  /** The markers of these folders have been loaded. */
  readonly onDidOpen = this.opened.event;

  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
    private readonly journals: Journals,
  ) {
    super();
    const { store, activity, configuration, resources, texts } = workbench;
    this.syncQueue = this.own(
      new SyncQueue(
        workbench,
        () => this.files,
        () => this.finishMoves(),
      ),
    );
    // There is no hurry: a stored range refers to a stored text, so it stays valid. A newer one only re-anchors better.
    this.notingShifts = this.own(activity.debounce(5000, () => this.noteShifts()));

    this.own(store.onDidChange((deltas) => this.onDeltas(deltas)));
    this.own(
      tracker.onDidChangeText((resource) => {
        this.edited.add(resource);
        this.notingShifts.schedule();
      }),
    );
    this.own(vscode.workspace.onDidSaveTextDocument((document) => this.rewrite(texts.resourceOf(document), 'saved')));
    this.own(vscode.workspace.onDidSaveNotebookDocument(({ uri }) => this.rewrite(resources.of(uri), 'saved')));
    this.own(configuration.onDidChange(() => this.storeNewlyPersistent()));
    this.own(resources.onDidChangeFolders(() => activity.run(this.open())));
    this.own(vscode.window.onDidChangeWindowState(({ focused }) => focused && this.syncQueue.request(this.files)));
    this.own({ dispose: () => this.watchers.forEach((watcher) => void watcher.dispose()) });
  }

  /** Loads the markers of the workspace's folders, and unloads those of folders that have left it. */
  async open(): Promise<void> {
    const { all } = this.workbench.resources.folders;
    const folders: (Resource | undefined)[] = all.length > 0 ? all.map(({ resource }) => resource) : [undefined];
    const leaving = this.files.filter((file) => !folders.includes(file.folder));
    const arriving = folders
      .filter((folder) => !this.fileFor(folder, false))
      .flatMap((folder) => this.createFiles(folder));
    this.files = [...this.files, ...arriving];
    this.syncQueue.request(arriving);
    await this.syncQueue.whenSynced();

    this.files = this.files.filter((file) => !leaving.includes(file));
    for (const file of leaving) {
      this.watchers.get(file)?.dispose();
      this.watchers.delete(file);
      file.unload();
    }
    for (const file of arriving) {
      // If the folder cannot be created, the sync has already reported that.
      const watcher = await file.watch(() => this.syncQueue.request([file])).catch(() => undefined);
      if (watcher) this.watchers.set(file, watcher);
    }
    this.opened.fire([...new Set(arriving.flatMap(({ folder }) => folder ?? []))]);
  }

  /** The stored markers of a folder that are not shared. */
  ownIn(folder: Resource): Marker[] {
    this.workbench.store.flush();
    return this.fileFor(folder, false)?.markers ?? [];
  }

  /** Call before a shared marker follows a file that a checkout renamed, so that the team file is not rewritten. */
  expectCheckout(marker: Marker): void {
    this.workbench.store.flush();
    for (const file of this.filesHolding(marker.id)) if (file.isShared) file.expectEcho(marker);
  }

  /** Resolves once every change so far would survive a crash. If it rejects, the write is still tried again. */
  whenStored(ids: readonly string[]): Promise<void> {
    this.workbench.store.flush();
    return this.syncQueue.whenSynced(this.files.filter((file) => ids.some((id) => file.has(id) || file.isAhead(id))));
  }

  /** Writes what is pending, before the window closes. */
  close(): Promise<void> {
    this.noteShifts();
    return this.syncQueue.whenSynced();
  }

  private createFiles(folder: Resource | undefined): MarkerFile[] {
    const { workbench, tracker, journals } = this;
    const onGone = (id: string): void => {
      if (this.filesHolding(id).length === 0) workbench.store.delete([id]);
    };
    const context: MarkerFileContext = { workbench, tracker, journals, onGone };
    return [
      new JournalMarkerFile(folder, context),
      ...(folder === undefined ? [] : [new TeamMarkerFile(folder, context)]),
    ];
  }

  private onDeltas(deltas: readonly Delta[]): void {
    const removed = new Map<string, Marker>();
    for (const delta of deltas) {
      const { marker } = delta;
      if (marker.owner !== Owner.user) continue;
      const holders = this.filesHolding(marker.id);
      if (delta.kind === 'removed') {
        removed.set(marker.id, marker);
        if (!this.workbench.store.get(marker.id)) this.removeFrom(holders, marker.id);
        continue;
      }
      const source = holders.find((file) => file.takeEcho(marker));
      if (source && holders.length > 1) this.moving.set(marker.id, source);
      // A move to another cell of the same notebook counts only as a shift.
      const before = delta.kind === 'changed' ? delta.previous : removed.get(marker.id);
      const isSame =
        before?.attributes === marker.attributes && wholeTextOf(before.resource) === wholeTextOf(marker.resource);
      if (!source && !isSame) this.save(marker);
    }
  }

  private storeNewlyPersistent(): void {
    const { store } = this.workbench;
    for (const marker of store.resourcesOf(Owner.user).flatMap((resource) => store.at(resource))) {
      if (marker.owner === Owner.user && this.filesHolding(marker.id).length === 0) this.save(marker);
    }
  }

  /**
   * Writes a marker to the marker file where it belongs, if any. `wasStored` stores it even if its type is not
   * persistent.
   */
  save(marker: Marker, wasStored = false): void {
    const { id, type, attributes } = marker;
    const holders = this.filesHolding(id);
    // A stored marker stays stored: its type may lack `persistent` only on the current branch.
    const isPersistent =
      wasStored || holders.length > 0 || this.workbench.configuration.registry.types.isPersistent(type);
    const home =
      isPersistent && attributes.transient !== true
        ? this.targetFileOf(this.unsharedIfIgnored(marker), holders)
        : undefined;
    if (!home) {
      this.removeFrom(holders, id);
      return;
    }
    home.put(id, 'changed');
    if (holders.some((file) => file !== home)) this.moving.set(id, home);
    this.syncQueue.request();
  }

  /** A shared marker that comes to a file which git ignores becomes the user's own. */
  private unsharedIfIgnored(marker: Marker): Marker {
    if (!marker.details?.isShared || !isIgnoredByGit(this.workbench, marker.resource)) return marker;
    void inform('A marker is no longer shared with your team, because git ignores the file that it is now in.');
    return this.workbench.store.update(marker.id, { details: { ...marker.details, isShared: false } }) ?? marker;
  }

  /** Markers outside every folder are kept with the first. */
  private targetFileOf({ resource, details }: Marker, holders: readonly MarkerFile[]): MarkerFile | undefined {
    const { folders } = this.workbench.resources;
    const folder = folders.folderOf(resource);
    const isShared = folder !== undefined && details?.isShared === true;
    const fits = (file: MarkerFile): boolean =>
      file.isShared === isShared && (!folder || (file.folder !== undefined && isAtOrUnder(resource, file.folder)));
    return holders.find(fits) ?? this.fileFor((folder ?? folders.all[0])?.resource, isShared);
  }

  private finishMoves(): boolean {
    const arrived = [...this.moving].filter(([id, home]) => !home.isAhead(id));
    for (const [id, home] of arrived) {
      this.moving.delete(id);
      if (home.has(id)) for (const file of this.files) if (file !== home) file.remove(id);
    }
    return arrived.length > 0;
  }

  private removeFrom(files: readonly MarkerFile[], id: string): void {
    for (const file of files) file.remove(id);
    if (files.length > 0) this.syncQueue.request();
  }

  private noteShifts(): void {
    for (const resource of this.edited) this.rewrite(resource, 'shifted');
  }

  private rewrite(resource: Resource, reason: WriteReason): void {
    this.edited.delete(resource);
    for (const { id } of this.workbench.store.find({ resource: fileOf(resource), depth: 'zero' }))
      for (const file of this.filesHolding(id)) file.put(id, reason);
    this.syncQueue.request();
  }

  private filesHolding(id: string): MarkerFile[] {
    return this.files.filter((file) => file.has(id));
  }

  private fileFor(folder: Resource | undefined, isShared: boolean): MarkerFile | undefined {
    return this.files.find((file) => file.folder === folder && file.isShared === isShared);
  }
}
