import * as vscode from 'vscode';
import type { Delta } from '../../../core/markers/deltas';
import { Owner, type Marker } from '../../../core/markers/marker';
import { parentOf, type Resource } from '../../../core/markers/resource';
import { splitLines } from '../../../core/text/lines';
import type { Anchor } from '../../../core/tracking/anchor';
import { isFollowedWhenClosed, TrackedFile, type Content } from '../../../core/tracking/trackedFile';
import type { Workbench } from '../../config/workbench';
import { forEachSliced, type Debounced } from '../../host/activity';
import type { FileChanges } from '../../host/fileEvents';
import { UNATTENDED } from '../../host/job';
import { Lifetime } from '../../host/lifetime';
import { fromEditorRange } from '../../host/ranges';
import { Sightings } from './sightings';

/** With more marked files than this, `whenIdle` trusts the watcher. */
const MAX_PROBED = 500;

/** A tracked resource, and where its text comes from. */
interface Entry {
  readonly file: TrackedFile;
  /** The document whose edits the file has seen, all of them. */
  document: vscode.TextDocument | undefined;
  /** The document had no unsaved edits after its last event. An edit's own event may not tell yet. */
  isClean: boolean;
  /** The read of the disk under way, and whether another must follow it. */
  reading: Promise<void> | undefined;
  isReadStale: boolean;
  /** The file's stamp when it was last looked at. */
  stamp: string | undefined;
  watcher: vscode.Disposable | undefined;
}

/** Keeps every marker's range right, through edits to open documents and changes on the disk. */
export class Tracker extends Lifetime {
  private readonly entries = new Map<Resource, Entry>();
  private readonly unreported = new Set<Entry>();
  private readonly reporting: Debounced;
  private readonly vanished = this.own(new vscode.EventEmitter<Resource>());
  private readonly textChanged = this.own(new vscode.EventEmitter<Resource>());

  readonly sightings: Sightings;
  /** A tracked file or folder is no longer there. */
  readonly onDidVanish = this.vanished.event;
  /** A tracked text has changed, so its markers have new anchors. */
  readonly onDidChangeText = this.textChanged.event;

  constructor(private readonly workbench: Workbench) {
    super();
    const { store, activity, fileEvents } = workbench;
    this.sightings = new Sightings(workbench.resources);
    this.reporting = this.own(activity.debounce(100, () => store.settle()));
    this.own(store.onDidChange((deltas) => this.onDeltas(deltas)));
    this.own(store.onWillReplace(({ owner, resource }) => this.entries.get(resource)?.file.dropWithheld(owner)));
    this.own(vscode.workspace.onDidChangeTextDocument((event) => this.onEdit(event)));
    this.own(vscode.workspace.onDidOpenTextDocument((document) => this.onOpen(document)));
    this.own(vscode.workspace.onDidCloseTextDocument((document) => this.onClose(document)));
    this.own(workbench.texts.onDidRelease((resource) => this.onRelease(resource)));
    this.own(fileEvents.onDidChange((changes) => this.onFiles(changes)));
    // Watchers miss changes on network drives and in excluded folders.
    this.own(vscode.window.onDidChangeWindowState(({ focused }) => focused && activity.run(this.catchUp())));
    this.own(activity.addProbe(async () => store.resourcesOf(Owner.user).length <= MAX_PROBED && this.catchUp()));
    this.own({ dispose: () => this.entries.forEach((entry) => void entry.watcher?.dispose()) });
  }

  /** Puts a marker in the store whose range is of another version of its file, and finds its place in this one. */
  restore(marker: Marker, anchor: Anchor | undefined): void {
    const previous = this.workbench.store.get(marker.id);
    if (previous) this.entries.get(previous.resource)?.file.forget(marker.id);
    const entry = this.entryFor(marker);
    entry.file.restore(this.workbench.store.put(marker), anchor);
    if (entry.document) this.reportSoon(entry);
    else this.read(entry);
  }

  /** Call `whenRead` first, or a marker on a closed file may have none yet. */
  anchorOf(marker: Marker): Anchor | undefined {
    return this.entries.get(marker.resource)?.file.anchorOf(marker.id);
  }

  /** Resolves once these resources' markers are in step with the text that is being read for them. */
  async whenRead(resources: Iterable<Resource>): Promise<void> {
    this.workbench.store.flush();
    await Promise.all([...resources].flatMap((resource) => this.entries.get(resource)?.reading ?? []));
  }

  /** Looks at the disk now, without waiting for the watcher. */
  refresh(resources: readonly Resource[]): Promise<void> {
    this.readAll(resources);
    return this.whenRead(resources);
  }

  /** To be called before a finding is fixed, and the result afterwards. The finding goes, and an undo brings it back. */
  prepareToRetire(marker: Marker): () => Promise<void> {
    const anchor = this.anchorOf(marker);
    return async () => {
      await this.refresh([marker.resource]);
      const entry = this.entries.get(marker.resource);
      if (!entry || !anchor) {
        this.workbench.store.delete([marker.id]);
        return;
      }
      entry.file.retire(marker, anchor);
      this.reportSoon(entry);
    };
  }

  /** Whether a tracked resource used to exist and is gone. */
  isMissing(resource: Resource): boolean {
    return this.entries.get(resource)?.file.isMissing ?? false;
  }

  async missing(): Promise<Resource[]> {
    await this.whenRead(this.entries.keys());
    return [...this.entries.keys()].filter((resource) => this.isMissing(resource));
  }

  private onDeltas(deltas: readonly Delta[]): void {
    const emptied = new Set<Entry>();
    for (const delta of deltas) {
      const { kind, marker } = delta;
      const entry = this.entries.get(marker.resource);
      if (kind !== 'removed') {
        if (!entry?.file.isFollowing(marker) || (delta.kind === 'changed' && delta.previous.owner !== marker.owner))
          this.follow(marker);
      } else if (entry) {
        entry.file.forget(marker.id);
        emptied.add(entry);
      }
    }
    for (const entry of emptied) if (entry.file.isEmpty) this.discard(entry);
  }

  private follow(marker: Marker): void {
    const document = this.workbench.texts.documentOf(marker.resource);
    const needsFollowing = marker.range
      ? document !== undefined || isFollowedWhenClosed(marker)
      : marker.owner === Owner.user;
    if (!needsFollowing) return;
    const entry = this.entryFor(marker);
    entry.file.follow(marker, entry.document !== undefined && entry.file.hasText);
    if (entry.document) this.reportSoon(entry);
    else this.read(entry);
  }

  private entryFor(marker: Marker): Entry {
    const { store, texts, resources, fileEvents } = this.workbench;
    const { resource } = marker;
    let entry = this.entries.get(resource);
    if (!entry) {
      const file = new TrackedFile(resource, store);
      const stamp = this.workbench.resources.factsOf(resource)?.stamp;
      entry = {
        file,
        stamp,
        document: undefined,
        isClean: false,
        reading: undefined,
        isReadStale: false,
        watcher: undefined,
      };
      this.entries.set(resource, entry);
      this.sightings.look(resource);
      const document = texts.documentOf(resource);
      if (document) this.attach(entry, document);
    }
    const isUnwatched = parentOf(resource) !== undefined && !resources.folders.folderOf(resource);
    if (isUnwatched && marker.owner === Owner.user) entry.watcher ??= fileEvents.watch(resource);
    return entry;
  }

  private discard(entry: Entry): void {
    entry.watcher?.dispose();
    this.sightings.forget(entry.file.resource);
    this.entries.delete(entry.file.resource);
    this.unreported.delete(entry);
  }

  private onEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const { texts } = this.workbench;
    const resource = texts.resourceOf(document);
    const entry = this.entries.get(resource);
    if (!entry || texts.documentOf(resource) !== document || texts.isHeld(resource)) return;
    if (entry.document !== document || (!entry.file.hasText && contentChanges.length > 0)) {
      this.attach(entry, document);
    } else if (contentChanges.length > 0) {
      if (entry.isClean) entry.file.noteSaved();
      entry.file.edit(contentChanges.map(({ range, text }) => ({ range: fromEditorRange(range), text })));
      this.reportSoon(entry);
      this.textChanged.fire(resource);
    } else if (!document.isDirty) {
      entry.file.noteSaved();
    }
    entry.isClean = !document.isDirty;
  }

  private onRelease(resource: Resource): void {
    const entry = this.entries.get(resource);
    if (entry?.document) this.attach(entry, entry.document);
  }

  private onOpen(document: vscode.TextDocument): void {
    const { texts, store } = this.workbench;
    const resource = texts.resourceOf(document);
    if (texts.documentOf(resource) !== document) return;
    store.flush();
    const known = this.entries.get(resource);
    if (known) this.attach(known, document);
    for (const marker of store.at(resource)) if (!known?.file.isFollowing(marker)) this.follow(marker);
  }

  private onClose(document: vscode.TextDocument): void {
    const { texts, store } = this.workbench;
    const entry = this.entries.get(texts.resourceOf(document));
    if (entry?.document !== document) return;
    const markers = store.at(entry.file.resource);
    store.flush();
    entry.document = undefined;
    for (const marker of markers) if (!isFollowedWhenClosed(marker)) entry.file.forget(marker.id);
    entry.file.dropWithheld(Owner.scan);
    // Unsaved edits may have been discarded.
    if (entry.file.isEmpty) this.discard(entry);
    else this.read(entry);
  }

  private onFiles(changes: FileChanges): void {
    const affected = new Set([...changes.keys()].flatMap((resource) => this.entries.get(resource) ?? []));
    // Only a folder that comes or goes can concern the files below it.
    if ([...changes.values()].some((change) => change !== 'changed')) {
      for (const [resource, entry] of this.entries) {
        for (let folder = parentOf(resource); folder !== undefined; folder = parentOf(folder)) {
          if ((changes.get(folder) ?? 'changed') !== 'changed') affected.add(entry);
        }
      }
    }
    for (const entry of affected) this.read(entry);
  }

  private attach(entry: Entry, document: vscode.TextDocument): void {
    entry.document = document;
    entry.isClean = !document.isDirty;
    this.setContent(entry, splitLines(document.getText()));
  }

  /** Reads the files of the user's markers that have changed without a word from the watcher. */
  private async catchUp(): Promise<void> {
    const { store, texts } = this.workbench;
    const changed: Resource[] = [];
    await forEachSliced(store.resourcesOf(Owner.user), (resource) => {
      if (this.entries.get(resource)?.stamp !== this.workbench.resources.factsOf(resource)?.stamp)
        changed.push(resource);
    });
    await this.refresh(changed);
    await Promise.all(
      changed.filter((file) => !this.isMissing(file)).map((file) => texts.whenReloaded(file, UNATTENDED.signal)),
    );
  }

  private readAll(resources: readonly Resource[]): void {
    for (const entry of resources.flatMap((resource) => this.entries.get(resource) ?? [])) this.read(entry);
  }

  private read(entry: Entry): void {
    entry.isReadStale = true;
    if (entry.reading) return;
    entry.reading = this.readUntilCurrent(entry).finally(() => (entry.reading = undefined));
    this.workbench.activity.run(entry.reading);
  }

  private async readUntilCurrent(entry: Entry): Promise<void> {
    const { texts } = this.workbench;
    const { resource } = entry.file;
    // Lets the rest of a batch of markers arrive first.
    await Promise.resolve();
    while (entry.isReadStale) {
      entry.isReadStale = false;
      entry.stamp = this.workbench.resources.factsOf(resource)?.stamp;
      this.sightings.look(resource);
      const isOpen = texts.documentOf(resource) !== undefined;
      const onDisk = isOpen ? { reason: await texts.presenceOf(resource) } : await texts.readFile(resource);
      const document = texts.documentOf(resource);
      entry.isReadStale ||= isOpen && !document;
      if (entry.isReadStale) continue;

      // VS Code keeps the document of a deleted file, but only unsaved edits make it worth marking.
      const isGone = typeof onDisk !== 'string' && onDisk.reason === 'missing' && !document?.isDirty;
      if (!document) this.setContent(entry, typeof onDisk === 'string' ? splitLines(onDisk) : onDisk.reason);
      else if (isGone && !document.isUntitled) this.setContent(entry, 'missing');
      else if (entry.document !== document || !entry.file.hasText) this.attach(entry, document);
    }
  }

  private setContent(entry: Entry, content: Content): void {
    const { file } = entry;
    const wasMissing = file.isMissing;
    const hadText = file.hasText || wasMissing;
    if (file.setContent(content) && hadText) this.textChanged.fire(file.resource);
    if (!entry.document || entry.isClean) file.noteSaved();
    if (file.isMissing && !wasMissing) this.vanished.fire(file.resource);
    this.reportSoon(entry);
  }

  private reportSoon(entry: Entry): void {
    this.unreported.add(entry);
    this.workbench.store.defer(this.report);
    this.reporting.schedule();
  }

  private readonly report = (): void => {
    const entries = [...this.unreported];
    this.unreported.clear();
    for (const { file } of entries) file.report();
  };
}
