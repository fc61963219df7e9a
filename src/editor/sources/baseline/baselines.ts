import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import { forEachParallel, serialQueue } from '../../../core/concurrency';
import type { Delta } from '../../../core/model/markers/deltas';
import { Owner } from '../../../core/model/markers/marker';
import { isNotebookPath } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { splitLines } from '../../../core/model/text/lines';
import { rangeOf } from '../../../core/model/text/range';
import { isAtOrUnderAny } from '../../../core/paths';
import {
  BASELINE_PATH,
  baselineOf,
  entriesIn,
  MAX_BASELINE_BYTES,
  NewerBaselineError,
  parseBaseline,
  type Baseline,
  type BaselineEntry,
} from '../../../core/sources/baseline/baseline';
import { BaselineMatches, type SplitEntries } from '../../../core/sources/baseline/baselineMatches';
import type { FileProblems } from '../../../core/sources/baseline/problems';
import type { ReadLines } from '../../../core/sources/baseline/unmatchedEntries';
import { messageOf } from '../../../core/unknownValues';
import { pathInBaseline } from '../../../node/pathSpellings';
import { applyBaseline, problemsAt } from '../../../node/pipeline';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { readBytes } from '../../host/fileBytes';
import type { FileChanges } from '../../host/fileEvents';
import { isMissing } from '../../host/fileTexts';
import { Lifetime } from '../../host/lifetime';

const FAULT_OWNER = `${Owner.config}:baseline`;
const PARALLEL_FILES = 8;
/** How many files are matched in one turn of the event loop. */
const BATCH_SIZE = 250;

interface Loaded {
  readonly text: string;
  readonly matches: BaselineMatches<Resource>;
  /** The baseline's paths that do not exist. */
  missing: ReadonlySet<string>;
}

/** Flags the problems that a workspace folder's baseline knows, which hides them as a suppression does. */
export class Baselines extends Lifetime {
  private readonly loaded = new Map<Resource, Loaded>();
  private readonly due = new Set<Resource>();
  private readonly matching: Debounced;
  private readonly inTurn = serialQueue();
  private readonly matched = this.own(new vscode.EventEmitter<readonly Resource[]>());

  /** Fires with the files that have been compared with their baseline, or with a baseline that was read. */
  readonly onDidMatch = this.matched.event;

  constructor(private readonly workbench: Workbench) {
    super();
    const { store, activity, fileEvents, resources, configuration } = workbench;
    const loadAll = (): void => resources.folders.all.forEach(({ resource }) => activity.run(this.load(resource)));
    this.matching = this.own(activity.debounce(0, () => this.inTurn(() => this.matchDue())));
    this.own(store.onDidChange((deltas) => this.onDeltas(deltas)));
    this.own(resources.onDidChangeFolders(loadAll));
    this.own(configuration.onDidChange(() => this.loaded.forEach((_, folder) => this.matchAllIn(folder))));
    this.own(
      fileEvents.onDidChange((changes) => {
        for (const { resource: folder } of resources.folders.all) {
          if (changes.has(this.fileOf(folder))) activity.run(this.load(folder));
          else if (this.loaded.has(folder)) activity.run(this.inTurn(() => this.followFiles(folder, changes)));
        }
      }),
    );
    loadAll();
  }

  /** The workspace folders that have a baseline. */
  get folders(): Resource[] {
    return this.workbench.resources.folders.all.flatMap(({ resource }) => (this.loaded.has(resource) ? resource : []));
  }

  fileOf(folder: Resource): Resource {
    return this.workbench.resources.within(folder, BASELINE_PATH);
  }

  /** A folder's baseline as it was last read, and which of its entries match a problem. */
  stateOf(folder: Resource): (SplitEntries & { readonly text: string }) | undefined {
    const loaded = this.loaded.get(folder);
    return loaded && { ...loaded.matches.split(), text: loaded.text };
  }

  /** The readable entries of a folder's baseline. Throws if a newer version wrote it, since it must not be replaced. */
  async entriesOf(folder: Resource): Promise<BaselineEntry[]> {
    const fault = await this.load(folder);
    if (fault instanceof NewerBaselineError) throw new Error(`${BASELINE_PATH} is left as it is. ${fault.message}`);
    return entriesIn(await this.textOf(folder).catch(() => ''));
  }

  /** Compares entries with problems other than those in the store, and flags nothing. */
  async compare(
    folder: Resource,
    entries: readonly BaselineEntry[],
    files: readonly FileProblems[],
  ): Promise<SplitEntries> {
    const matches = this.matchesFor<number>(folder, baselineOf(entries));
    matches.update(new Map(files.entries()), await this.missingAmong(folder, matches.baseline.keys()));
    return matches.split();
  }

  async problemsIn(folder: Resource): Promise<FileProblems[]> {
    const files: FileProblems[] = [];
    await forEachParallel(
      this.filesWithProblems(folder),
      PARALLEL_FILES,
      async (file) => void files.push(await this.problemsOf(file)),
    );
    return files;
  }

  linesIn(folder: Resource): ReadLines {
    const { texts, resources } = this.workbench;
    return async (path) => {
      const snapshot = await texts.read(resources.within(folder, path));
      if (snapshot === 'missing') return snapshot;
      return snapshot === 'opaque' || isNotebookPath(path) ? undefined : splitLines(snapshot.text);
    };
  }

  /** Resolves to the error, if the file cannot be read. The last good baseline then stays in use. */
  load(folder: Resource): Promise<unknown> {
    return this.inTurn(async () => {
      const file = this.fileOf(folder);
      const hadOne = this.loaded.has(folder);
      let fault: unknown;
      try {
        const text = await this.textOf(folder);
        const matches = this.matchesFor<Resource>(folder, parseBaseline(text));
        this.loaded.set(folder, { text, matches, missing: await this.missingAmong(folder, matches.baseline.keys()) });
      } catch (error) {
        if (isMissing(error)) this.loaded.delete(folder);
        else fault = error;
      }
      const attributes = {
        message: `Cannot read ${BASELINE_PATH}. ${messageOf(fault)}`,
        severity: 'error',
        source: 'markers',
      };
      this.workbench.store.replace(
        FAULT_OWNER,
        file,
        fault === undefined ? [] : [{ type: 'problem', range: rangeOf(0, 0, 0, 0), attributes }],
      );
      if (hadOne || this.loaded.has(folder)) {
        // At once, so that nobody takes the entries for unmatched meanwhile.
        this.matchAllIn(folder);
        await this.matchDue();
        this.matched.fire([file]);
      }
      return fault;
    });
  }

  /** Whether the file on the disk cannot be read. */
  hasFault(folder: Resource): boolean {
    return this.workbench.store.at(this.fileOf(folder)).some(({ owner }) => owner === FAULT_OWNER);
  }

  async textOf(folder: Resource): Promise<string> {
    const bytes = await readBytes(this.workbench.resources.uriOf(this.fileOf(folder)), MAX_BASELINE_BYTES);
    return vscode.workspace.decode(bytes, { encoding: 'utf8' });
  }

  private matchesFor<Key>(folder: Resource, baseline: Baseline): BaselineMatches<Key> {
    const { scheme, fsPath } = this.workbench.resources.uriOf(folder);
    return new BaselineMatches(baseline, (path) => (scheme === 'file' ? pathInBaseline(baseline, fsPath, path) : path));
  }

  private async missingAmong(folder: Resource, paths: Iterable<string>): Promise<Set<string>> {
    const root = this.workbench.resources.uriOf(folder);
    const missing = new Set<string>();
    await forEachParallel(paths, PARALLEL_FILES, async (path) => {
      const stat = vscode.workspace.fs.stat(vscode.Uri.joinPath(root, path));
      if (await stat.then(() => false, isMissing)) missing.add(path);
    });
    return missing;
  }

  private onDeltas(deltas: readonly Delta[]): void {
    if (this.loaded.size === 0) return;
    for (const delta of deltas) {
      const { attributes, resource } = delta.marker;
      if (attributes.severity === undefined && delta.kind !== 'changed') continue;
      if (delta.kind !== 'changed') this.due.add(resource);
      else if (attributes !== delta.previous.attributes || resource !== delta.previous.resource)
        this.due.add(resource).add(delta.previous.resource);
    }
    if (this.due.size > 0) this.matching.schedule();
  }

  /** A file's lines may change while its problems stay, and a file that goes missing may have been renamed. */
  private async followFiles(folder: Resource, changes: FileChanges): Promise<void> {
    const { store, resources } = this.workbench;
    const loaded = this.loaded.get(folder);
    if (!loaded) return;
    const own = [...changes.keys()].filter((file) => resources.folders.folderOf(file)?.resource === folder);
    const paths = new Set(own.map((file) => resources.folders.placeOf(file).path));
    const touched = [...loaded.matches.baseline.keys()].filter((path) => isAtOrUnderAny(path, paths));
    const gone = await this.missingAmong(folder, touched);
    if (touched.some((path) => gone.has(path) !== loaded.missing.has(path))) {
      loaded.missing = new Set([...[...loaded.missing].filter((path) => !isAtOrUnderAny(path, paths)), ...gone]);
      this.matchAllIn(folder);
    }
    for (const file of own) if (store.at(file).length > 0) this.due.add(file);
    if (this.due.size > 0) this.matching.schedule();
  }

  private matchAllIn(folder: Resource): void {
    for (const file of this.filesWithProblems(folder)) this.due.add(file);
    this.matching.schedule();
  }

  private async matchDue(): Promise<void> {
    const { folders } = this.workbench.resources;
    const due = [...this.due];
    this.due.clear();
    for (const [folder, files] of groupBy(due, (file) => folders.folderOf(file)?.resource ?? '')) {
      for (let start = 0; start < files.length; start += BATCH_SIZE) {
        const batch = files.slice(start, start + BATCH_SIZE);
        await this.match(batch, this.loaded.get(folder));
        this.matched.fire(batch);
      }
    }
  }

  private async match(files: readonly Resource[], loaded: Loaded | undefined): Promise<void> {
    const { store, resources } = this.workbench;
    if (!loaded) {
      for (const file of files) applyBaseline(store, file, new Set());
      return;
    }
    const { matches, missing } = loaded;
    const problems = new Map<Resource, FileProblems>();
    await forEachParallel(files, PARALLEL_FILES, async (file) => {
      const { path } = resources.folders.placeOf(file);
      const mayBeKnown = missing.size > 0 || matches.baseline.has(matches.recordedPathOf(path));
      problems.set(file, mayBeKnown ? await this.problemsOf(file) : { path, markers: [], lines: undefined });
    });
    for (const [file, known] of matches.update(problems, missing)) applyBaseline(store, file, known);
  }

  private async problemsOf(resource: Resource): Promise<FileProblems> {
    const { store, texts, configuration } = this.workbench;
    const { registry } = configuration;
    const snapshot = store.at(resource).some(({ range }) => range) ? await texts.read(resource) : 'opaque';
    // The user may have typed while the disk was read.
    const text = texts.documentOf(resource)?.getText() ?? (typeof snapshot === 'string' ? undefined : snapshot.text);
    return problemsAt(store, registry, resource, text === undefined ? undefined : splitLines(text));
  }

  private filesWithProblems(folder: Resource): Resource[] {
    const { store, resources } = this.workbench;
    const files = new Set(store.find({ resource: folder, type: 'problem' }).map(({ resource }) => resource));
    return [...files].filter((file) => resources.folders.folderOf(file)?.resource === folder);
  }
}
