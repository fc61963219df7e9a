import { statSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import { serialQueue } from '../../../core/concurrency';
import { Owner, type Finding } from '../../../core/model/markers/marker';
import { fileOf } from '../../../core/model/markers/notebookCells';
import { relativePath, type Resource } from '../../../core/model/markers/resource';
import { notebookOf } from '../../../core/model/notebooks/ipynb';
import { outermost } from '../../../core/paths';
import { firstLineOf, type FileSelector } from '../../../core/sources/content/fileSelector';
import { isWorthAWarning } from '../../../core/sources/scan/batch';
import { isEmptyPlan, patternPlaceAt } from '../../../core/sources/scan/plan';
import { listsFile } from '../../../core/sources/scan/scan';
import { TASK_SETTINGS_ORIGIN } from '../../../core/sources/tasks/editorSettings';
import type { ContentDescription } from '../../../node/content/contentDescription';
import { forEachSliced } from '../../../node/forEachSliced';
import { ScanCache } from '../../../node/scan/cache';
import type { FolderSpec } from '../../../node/scan/protocol';
import { Scanner } from '../../../node/scan/scanner';
import { WorkerPool } from '../../../node/scan/workerPool';
import { errorInSettings, replaceErrors, type PlacedError } from '../../config/errorMarkers';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { readFileContent } from '../../host/fileContent';
import { Lifetime } from '../../host/lifetime';
import { askForFolder, inform, warn } from '../../host/messages';
import { storageFolderOf } from '../../host/storageFolder';
import { FolderScan, type ScanStart } from './folderScan';
import { resourceAt, SCAN_SETTINGS, specOf } from './folderSpec';
import { walkFolder } from './folderWalk';
import { OutsideFileScan, outsideSpecOf } from './outsideFileScan';
import { registerSkippedFiles } from './skippedFiles';

const EVERY_FILE: FileSelector = { files: [], contentTypes: [] };

/** Makes markers from the text of every file in the workspace. Each folder with something to look for has a scan. */
export class Scans extends Lifetime {
  private readonly folderScans = new Map<Resource, FolderScan>();
  private readonly scanned = this.own(new vscode.EventEmitter<readonly Resource[]>());
  private readonly cleaned = this.own(new vscode.EventEmitter<void>());
  private loose: OutsideFileScan | undefined;
  private watcherCount = 0;
  private readonly pool: WorkerPool;
  /** Part of the cache's key: the version, and the worker's date to tell development builds apart. */
  private readonly program: string;

  /** Fires with the files and whole folders whose saved or unsaved text may have changed or been deleted. */
  readonly onDidScan = this.scanned.event;
  readonly onDidClean = this.cleaned.event;

  constructor(private readonly workbench: Workbench) {
    super();
    const { context, configuration } = workbench;
    const script = context.asAbsolutePath('dist/scanWorker.js');
    this.program = `${workbench.version} ${statSync(script).mtimeMs}`;
    this.pool = this.own(new WorkerPool({ script }));
    this.own({ dispose: () => [...this.folderScans.values(), this.loose].forEach((scan) => scan?.dispose()) });
    this.own(configuration.onDidChange(() => void this.reconcile()));
    this.own(vscode.workspace.onDidGrantWorkspaceTrust(() => void this.reconcile()));
    this.own(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (SCAN_SETTINGS.some((setting) => event.affectsConfiguration(setting))) void this.reconcile();
      }),
    );
    const inFolders = (work: () => unknown) => () =>
      this.workbench.resources.folders.all.length > 0 ? work() : void askForFolder();
    this.own(
      registerCommands({ rebuild: inFolders(() => this.reconcile('afresh')), clean: inFolders(() => this.clean()) }),
    );
    this.own(registerSkippedFiles(() => [...this.folderScans.values()], this.onDidScan));
    void this.reconcile();
  }

  /** What a scan would find if the resource had this text, with the fixes. The store is not touched. */
  async findingsIn(resource: Resource, text: string): Promise<Finding[]> {
    const scan = this.scanOf(resource);
    const language = this.workbench.resources.notebooks.documentOf(resource)?.languageId;
    const whole = language === undefined ? text : notebookOf([{ source: text, language }]);
    return scan ? scan.scanner.scanText(relativePath(fileOf(resource), scan.folder), whole, { withFixes: true }) : [];
  }

  /** Whether every rule has searched a path of a folder. True if the folder has no scan. */
  hasScanned(folder: Resource, path: string): boolean {
    const scan = this.folderScans.get(folder);
    const skipped = scan?.skipped.get(path);
    return !scan || (scan.isComplete && scan.scanner.stopped.size === 0 && !(skipped && isWorthAWarning(skipped)));
  }

  /** Describes the saved file. Undefined if it is missing or is not text. */
  async describe(resource: Resource): Promise<ContentDescription | undefined> {
    return (await readFileContent(this.workbench, resource))?.description;
  }

  /** Keeps `onDidScan` firing for folders that have nothing else to scan for, until the result is disposed. */
  keepWatching(): vscode.Disposable {
    this.watcherCount++;
    void this.reconcile();
    return new vscode.Disposable(() => this.watcherCount--);
  }

  /** The text files at or under some resources that a scan would look at. */
  async filesUnder(roots: readonly Resource[], signal: AbortSignal, selector = EVERY_FILE): Promise<Resource[]> {
    const { folders } = this.workbench.resources;
    const byFolder = groupBy(roots, (root) => folders.folderOf(root)?.resource ?? root);
    const found = [...byFolder].map(([folder, inFolder]) =>
      this.filesIn(folder, outermost(new Set(inFolder.map((root) => relativePath(root, folder)))), signal, selector),
    );
    return [...new Set((await Promise.all(found)).flat())];
  }

  private async filesIn(
    folder: Resource,
    paths: readonly string[],
    signal: AbortSignal,
    selector: FileSelector,
  ): Promise<Resource[]> {
    const { workbench } = this;
    const spec = specOf(workbench, folder);
    const plan = { rules: [], contentTypes: spec.plan.contentTypes, onlyLists: selector };
    const scanner = new Scanner(this.pool, { ...spec, plan });
    // A virtual walk reads no file, so it has not seen the first lines.
    const needsText = spec.root === undefined && selector.contentTypes.length > 0;
    const files: Resource[] = [];
    for await (const { undecoded } of walkFolder(workbench, folder, scanner, paths)) {
      signal.throwIfAborted();
      for (const path of undecoded) {
        const file = resourceAt(workbench, folder, path);
        const text = needsText && (await workbench.texts.readFile(file));
        if (!needsText || (typeof text === 'string' && listsFile(plan, path, () => firstLineOf(text))))
          files.push(file);
      }
    }
    return files;
  }

  private scanOf(resource: Resource): FolderScan | undefined {
    const folder = this.workbench.resources.folders.folderOf(resource);
    return folder && this.folderScans.get(folder.resource);
  }

  /** Starts and ends the folders' scans. With `cached`, a scan whose spec is unchanged keeps running. */
  private async reconcile(start: ScanStart = 'cached'): Promise<void> {
    const { workbench, folderScans } = this;
    const specs = new Map(
      workbench.configuration.registry.folders.all.map(({ resource }) => [resource, specOf(workbench, resource)]),
    );
    for (const [folder, scan] of folderScans) {
      if (start === 'cached' && JSON.stringify(specs.get(folder)) === JSON.stringify(scan.scanner.spec)) continue;
      scan.dispose();
      folderScans.delete(folder);
    }
    const started = [...specs]
      .filter(([folder, spec]) => !folderScans.has(folder) && (this.watcherCount > 0 || !isEmptyPlan(spec.plan)))
      .map(([folder, spec]) => this.add(folder, spec).start(start));
    const looseSpec = outsideSpecOf(workbench);
    if (start === 'afresh' || JSON.stringify(looseSpec) !== JSON.stringify(this.loose?.spec)) {
      this.loose?.dispose();
      this.loose = new OutsideFileScan(workbench, this.pool, looseSpec);
    }
    markStoppedRules(workbench, folderScans.values());
    workbench.activity.run(this.clearOrphans());
    this.scanned.fire([]);
    await Promise.all(started);
  }

  private add(folder: Resource, spec: FolderSpec): FolderScan {
    const { workbench, folderScans } = this;
    const scanner = new Scanner(this.pool, spec);
    scanner.onDidStopRule(() => markStoppedRules(workbench, folderScans.values()));
    const file = join(storageFolderOf(workbench, folder), 'build.cache');
    const cache = new ScanCache(file, JSON.stringify([this.program, spec]));
    const scan = new FolderScan(workbench, folder, scanner, cache, {
      onScanned: (paths) => this.scanned.fire(paths.map((path) => workbench.resources.within(folder, path))),
      onIncomplete: (message) => {
        workbench.log.warn(message);
        this.scanned.fire([]);
        this.offerRescan(warn(`${message} Its tasks and rule matches may be out of date.`, 'Rescan'));
      },
    });
    folderScans.set(folder, scan);
    return scan;
  }

  private async clean(): Promise<void> {
    await this.reconcile('empty');
    this.cleaned.fire();
    this.offerRescan(inform('Removed the markers of scans. A file is scanned again when it changes.', 'Rescan'));
  }

  private offerRescan(answer: Thenable<string | undefined>): void {
    void answer.then((button) => (button ? this.reconcile('afresh') : undefined));
  }

  private clearOrphans(): Promise<void> {
    const { store } = this.workbench;
    return forEachSliced(store.resourcesOf(Owner.scan), (resource) => {
      if (!this.scanOf(resource) && !this.loose?.covers(resource)) store.replace(Owner.scan, resource, []);
    });
  }
}

const OWNER = 'scan:stopped';

const inTurn = serialQueue();

/** Puts an error at each rule or task pattern that had to be stopped. */
function markStoppedRules(workbench: Workbench, folderScans: Iterable<FolderScan>): void {
  const errors = [...folderScans].flatMap(({ folder, scanner }) =>
    [...scanner.stopped].map(([index, message]) => errorAt(workbench, folder, index, message)),
  );
  workbench.activity.run(inTurn(async () => replaceErrors(workbench, OWNER, await Promise.all(errors))));
}

async function errorAt(workbench: Workbench, folder: Resource, index: number, message: string): Promise<PlacedError> {
  const { configuration } = workbench;
  const place = patternPlaceAt(configuration.registry, folder, index);
  if (place?.source.origin === TASK_SETTINGS_ORIGIN)
    return errorInSettings(workbench, folder, { path: place.path, message });
  const source = configuration.sourceOf(folder);
  // A rule that another extension gave has no place in a file.
  if (!place || place.source !== source?.contribution) return { resource: folder, message };
  return { resource: source.resource, ...source.file.place({ path: place.path, message }) };
}
