import { Owner, type Finding } from '../../../core/model/markers/marker';
import { fileOf } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { counted } from '../../../core/model/text/wording';
import { outermost } from '../../../core/paths';
import { isWorthAWarning, whySkipped, type FileFindings, type SkippedPath } from '../../../core/sources/scan/batch';
import { PathTree } from '../../../core/sources/scan/pathTree';
import { placeFindings } from '../../../core/sources/scan/placeFindings';
import { messageOf } from '../../../core/unknownValues';
import { forEachSliced } from '../../../node/forEachSliced';
import type { ScanCache } from '../../../node/scan/cache';
import type { KnownStamps } from '../../../node/scan/fileStamps';
import type { Scanner } from '../../../node/scan/scanner';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import type { RunningJob } from '../../host/jobs';
import { Lifetime } from '../../host/lifetime';
import { DiskChanges, IndexChanges } from './diskChanges';
import { DocumentScans } from './documentScans';
import { pathIn, resourceAt } from './folderSpec';
import { scanUndecoded, walkFolder } from './folderWalk';

const SAVE_MILLISECONDS = 10_000;

/** How a scan begins: with the cache and a pass that verifies it, with a pass that reads every file, or with neither. */
export type ScanStart = 'cached' | 'afresh' | 'empty';

export interface ScanListener {
  /** The files at and under these paths were scanned, or found to be gone. */
  onScanned(paths: readonly string[]): void;
  /** The user cancelled a pass, or it failed. */
  onIncomplete(message: string): void;
}

/**
 * Keeps one workspace folder's markers up to date for one spec. Passes over the disk run one after another, so an old
 * result never replaces a newer one. Open documents are left to `DocumentScans`.
 */
export class FolderScan extends Lifetime {
  private readonly documents: DocumentScans;
  private readonly saving: Debounced;
  /** The paths that the next pass covers. */
  private stale = new Set<string>();
  /** The cache's stamps, which only the first pass uses. */
  private known: KnownStamps | undefined;
  private draining: Promise<void> | undefined;
  private isDisposed = false;

  readonly skipped = new PathTree<SkippedPath>();
  /** Whether a full pass has finished, and none has failed or been cancelled since. */
  isComplete = false;

  constructor(
    private readonly workbench: Workbench,
    readonly folder: Resource,
    readonly scanner: Scanner,
    private readonly cache: ScanCache,
    private readonly listener: ScanListener,
  ) {
    super();
    this.documents = this.own(
      new DocumentScans(workbench, scanner, {
        pathOf: (resource) => pathIn(workbench, folder, resource),
        onClosed: (path) => this.invalidate([path]),
        onScanned: (path) => listener.onScanned([path]),
      }),
    );
    this.saving = this.own(workbench.activity.debounce(SAVE_MILLISECONDS, () => this.save()));
    this.own(new DiskChanges(workbench, folder, scanner.spec, (paths) => this.invalidate(paths)));
    const { root } = scanner.spec;
    if (root !== undefined) this.own(new IndexChanges(workbench, root, () => this.followIndex()));
    // Scan again to remove a stopped rule's markers, which are an arbitrary part of its matches.
    this.own(scanner.onDidStopRule(() => this.invalidate([''])));
  }

  get label(): string {
    return this.workbench.resources.folders.placeOf(this.folder).label;
  }

  /** To be called once, straight after the constructor. Resolves when no pass is left. */
  start(start: ScanStart): Promise<void> {
    if (start !== 'empty') this.stale.add('');
    return this.drainAfter(start === 'cached' ? this.restore() : this.forget(start));
  }

  override dispose(): void {
    this.isDisposed = true;
    super.dispose();
  }

  private invalidate(paths: Iterable<string>): void {
    for (const path of paths) this.stale.add(path);
    if (!this.draining) void this.drainAfter(Promise.resolve());
  }

  /** Follows `git add -f` and `git rm --cached`. Even `git status` writes the index, so a full pass is too costly. */
  private async followIndex(): Promise<void> {
    await this.draining;
    const ignored = this.skipped.values().flatMap(({ path, reason }) => (reason === 'gitignored' ? path : []));
    const marked: string[] = [];
    await forEachSliced(this.markedUnder(['']), (resource) => {
      const path = pathIn(this.workbench, this.folder, resource);
      if (path !== undefined) marked.push(path);
    });
    const changed = this.isDisposed ? [] : await this.scanner.changedByIndex(ignored, marked);
    if (changed.length > 0) this.invalidate(changed);
  }

  private async restore(): Promise<void> {
    const cached = await this.cache.load();
    this.known = cached?.known;
    await this.show(cached?.marked ?? [], new Set());
    if (cached)
      this.workbench.log.info(`Restored the markers of ${counted(cached.marked.length, 'file')} in ${this.label}.`);
  }

  private async forget(start: ScanStart): Promise<void> {
    if (start === 'empty') await forEachSliced(this.markedUnder(['']), (resource) => this.write(resource, [], true));
    await this.cache.clear();
  }

  private drainAfter(preparation: Promise<void>): Promise<void> {
    const { jobs, log, activity } = this.workbench;
    const drain = async (): Promise<void> => {
      await preparation.catch((error: unknown) => log.warn(`The cache of ${this.label} failed: ${messageOf(error)}`));
      while (this.stale.size > 0 && !this.isDisposed) {
        const paths = this.stale;
        this.stale = new Set();
        this.documents.rescanUnder(paths);
        await jobs
          .run('scan', `Scanning ${this.label}`, (job) => this.pass(outermost(paths), job))
          .catch((error: unknown) => this.giveUp(`The scan of ${this.label} failed: ${messageOf(error)}.`));
      }
      this.draining = undefined;
    };
    this.draining = drain();
    activity.run(this.draining);
    return this.draining;
  }

  /** A full pass shows what it finds at once. Any other shows it at the end, so that a branch switch is one change. */
  private async pass(paths: readonly string[], job: RunningJob): Promise<void> {
    const { workbench, scanner, folder, cache, known } = this;
    const isFull = paths.includes('');
    const found: FileFindings[][] = [];
    const clean: number[][] = [];
    const skipped: SkippedPath[][] = [];
    const shown = new Set<Resource>();
    let scanned = 0;
    this.known = undefined;

    for await (const batch of walkFolder(workbench, folder, scanner, paths, known)) {
      await scanUndecoded(workbench, folder, scanner, batch);
      const marked = [...batch.found, ...batch.unchanged.flatMap((path) => cache.get(path) ?? [])];
      if (isFull) await this.show(marked, shown);
      // A full pass that is waiting makes the rest of this one pointless.
      if (this.isDisposed || this.stale.has('')) return;
      if (job.signal.aborted) {
        this.giveUp(`The scan of ${this.label} was cancelled.`);
        return;
      }
      found.push(marked);
      clean.push(batch.clean);
      skipped.push(batch.skipped);
      scanned += batch.scanned;
      job.advance(batch.scanned);
    }

    // Remove old markers before adding new ones, so that the markers of a renamed file can keep their ids.
    if (!isFull) for (const { path } of found.flat()) shown.add(resourceAt(workbench, folder, path));
    await forEachSliced(this.markedUnder(paths), (resource) => {
      if (!shown.has(resource)) this.write(resource, []);
    });
    if (!isFull) await this.show(found.flat(), shown);
    if (this.isDisposed) return;
    await this.noteSkipped(paths, skipped.flat());
    if (cache.update(paths, found.flat(), clean.flat())) this.saving.schedule();
    if (isFull) {
      this.isComplete = true;
      this.saving.flush();
      workbench.log.info(`Scanned ${counted(scanned, 'file')} in ${this.label}.`);
    }
    this.listener.onScanned(paths);
  }

  private show(files: readonly FileFindings[], shown: Set<Resource>): Promise<void> {
    return forEachSliced(files, ({ path, findings, stamp, isUnlinked }) => {
      const resource = resourceAt(this.workbench, this.folder, path, isUnlinked);
      shown.add(resource);
      this.write(resource, findings);
      // A file that has just been written has no stamp.
      if (stamp === undefined) this.workbench.fileEvents.lookAgainAt(resource);
    });
  }

  private *markedUnder(paths: readonly string[]): Generator<Resource> {
    const { store, resources } = this.workbench;
    for (const path of paths) {
      if (path === '') yield* store.resourcesOf(Owner.scan).map(fileOf);
      else
        yield* new Set(
          store.find({ resource: resources.within(this.folder, path) }).map(({ resource }) => fileOf(resource)),
        );
    }
  }

  private write(resource: Resource, findings: readonly Finding[], evenIfOpen = false): void {
    const { store, texts, resources } = this.workbench;
    if (this.isDisposed || pathIn(this.workbench, this.folder, resource) === undefined) return;
    if (evenIfOpen || !(texts.documentOf(resource) ?? resources.notebooks.at(resource)))
      placeFindings(store, resource, findings);
  }

  private async noteSkipped(paths: readonly string[], skipped: readonly SkippedPath[]): Promise<void> {
    for (const one of skipped.filter(isWorthAWarning)) {
      if (!this.skipped.get(one.path)) this.workbench.log.warn(`Skipped ${one.path}: ${whySkipped(one)}.`);
    }
    for (const path of paths) this.skipped.deleteUnder(path);
    await forEachSliced(skipped, (one) => this.skipped.set(one.path, one));
  }

  /** Saves nothing once a rule was stopped, or the next start would trust files that the rule has not searched. */
  private async save(): Promise<void> {
    if (this.scanner.stopped.size === 0) await this.cache.save();
  }

  private giveUp(message: string): void {
    this.isComplete = false;
    if (!this.isDisposed) this.listener.onIncomplete(message);
  }
}
