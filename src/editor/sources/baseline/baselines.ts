import * as vscode from 'vscode';
import { forEachParallel } from '../../../core/concurrency';
import type { Delta } from '../../../core/model/markers/deltas';
import { Owner } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { splitLines } from '../../../core/model/text/lines';
import { rangeOf } from '../../../core/model/text/range';
import {
  BASELINE_PATH,
  entriesIn,
  MAX_BASELINE_BYTES,
  NewerBaselineError,
  parseBaseline,
  type Baseline,
  type BaselineEntry,
  type FileProblems,
} from '../../../core/sources/baseline/baseline';
import { messageOf } from '../../../core/unknownValues';
import { pathInBaseline } from '../../../node/pathSpellings';
import { applyBaseline, problemsAt } from '../../../node/pipeline';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { readBytes } from '../../host/fileBytes';
import { isMissing } from '../../host/fileTexts';
import { Lifetime } from '../../host/lifetime';

const FAULT_OWNER = `${Owner.config}:baseline`;
const PARALLEL_FILES = 8;

/** Flags the problems that a workspace folder's baseline knows, which hides them as a suppression does. */
export class Baselines extends Lifetime {
  private readonly baselines = new Map<Resource, Baseline>();
  private readonly stale = new Set<Resource>();
  private readonly matching: Debounced;

  constructor(private readonly workbench: Workbench) {
    super();
    const { store, activity, fileEvents, resources } = workbench;
    const loadAll = (): void => resources.folders.all.forEach(({ resource }) => activity.run(this.load(resource)));
    this.matching = this.own(activity.debounce(0, () => this.matchStale()));
    this.own(store.onDidChange((deltas) => this.onDeltas(deltas)));
    this.own(resources.onDidChangeFolders(loadAll));
    this.own(
      fileEvents.onDidChange((changes) => {
        for (const { resource } of resources.folders.all)
          if (changes.has(this.fileOf(resource))) activity.run(this.load(resource));
      }),
    );
    loadAll();
  }

  fileOf(folder: Resource): Resource {
    return this.workbench.resources.within(folder, BASELINE_PATH);
  }

  /** The readable entries of a folder's baseline. Throws if a newer version wrote it, since it must not be replaced. */
  async entriesOf(folder: Resource): Promise<BaselineEntry[]> {
    const fault = await this.load(folder);
    if (fault instanceof NewerBaselineError) throw new Error(`${BASELINE_PATH} is left as it is. ${fault.message}`);
    return entriesIn(await this.textOf(folder).catch(() => ''));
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

  /** Resolves to the error, if the file cannot be read. The last good baseline then stays in use. */
  async load(folder: Resource): Promise<unknown> {
    const { store } = this.workbench;
    const file = this.fileOf(folder);
    const hadOne = this.baselines.has(folder);
    let fault: unknown;
    try {
      this.baselines.set(folder, parseBaseline(await this.textOf(folder)));
    } catch (error) {
      if (isMissing(error)) this.baselines.delete(folder);
      else fault = error;
    }
    const attributes = {
      message: `Cannot read ${BASELINE_PATH}. ${messageOf(fault)}`,
      severity: 'error',
      source: 'markers',
    };
    store.replace(
      FAULT_OWNER,
      file,
      fault === undefined ? [] : [{ type: 'problem', range: rangeOf(0, 0, 0, 0), attributes }],
    );
    if (hadOne || this.baselines.has(folder))
      for (const resource of this.filesWithProblems(folder)) this.stale.add(resource);
    this.matching.schedule();
    return fault;
  }

  private async textOf(folder: Resource): Promise<string> {
    const bytes = await readBytes(this.workbench.resources.uriOf(this.fileOf(folder)), MAX_BASELINE_BYTES);
    return vscode.workspace.decode(bytes, { encoding: 'utf8' });
  }

  private onDeltas(deltas: readonly Delta[]): void {
    if (this.baselines.size === 0) return;
    for (const delta of deltas) {
      if (delta.kind !== 'changed' || delta.marker.attributes !== delta.previous.attributes) {
        this.stale.add(delta.marker.resource);
      }
    }
    if (this.stale.size > 0) this.matching.schedule();
  }

  private async matchStale(): Promise<void> {
    const { store, resources } = this.workbench;
    const files = [...this.stale];
    this.stale.clear();
    await forEachParallel(files, PARALLEL_FILES, async (resource) => {
      const { folder, path } = resources.folders.placeOf(resource);
      const baseline = this.baselines.get(folder?.resource ?? '');
      const root = folder && resources.uriOf(folder.resource);
      const recorded = baseline && root?.scheme === 'file' ? pathInBaseline(baseline, root.fsPath, path) : path;
      const problems = baseline?.has(recorded) ? await this.problemsOf(resource) : { markers: [], lines: undefined };
      // A baseline that was loaded meanwhile has a pass of its own.
      if (baseline === this.baselines.get(folder?.resource ?? ''))
        applyBaseline(store, resource, { ...problems, path: recorded }, baseline);
    });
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
