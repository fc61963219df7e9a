import * as vscode from 'vscode';
import { Owner, reportOwner } from '../../../core/markers/marker';
import { isAtOrUnder, nameOf, relativePath, type Resource } from '../../../core/markers/resource';
import { ReportError, type ImportedReport } from '../../../core/reports/importedReport';
import { compileGlobs } from '../../../core/text/globs';
import { rangeOf } from '../../../core/text/range';
import { takingTurns } from '../../../core/turns';
import { messageOf } from '../../../core/unknowns';
import { declaredReportsOf } from '../../../node/pipeline';
import { setupOf } from '../../config/folderSetup';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/activity';
import { setContext } from '../../host/commands';
import type { FileChanges } from '../../host/fileEvents';
import { Lifetime } from '../../host/lifetime';
import type { Findings } from './findings';

const IMPORTED_KEY = 'importedReports.v1';

/** How a report is to be read. */
interface Reading {
  readonly folder: Resource | undefined;
  readonly base: string | undefined;
  /** The folder's path mappings, to tell when they change. */
  readonly mappings: string;
}

/** Keeps the findings of report files current: those that markers.json names, and those imported by hand. */
export class ReportFiles extends Lifetime {
  private readonly loaded = new Map<Resource, { readonly reading: Reading; readonly watcher: vscode.Disposable }>();
  private readonly changed = new Set<Resource>();
  private readonly updating: Debounced;
  private readonly inTurn = takingTurns();

  constructor(
    private readonly workbench: Workbench,
    private readonly findings: Findings,
  ) {
    super();
    const { activity, configuration, fileEvents } = workbench;
    // Long enough for most tools to finish writing.
    this.updating = this.own(activity.debounce(250, () => this.update()));
    this.own(configuration.onDidChange(() => this.updating.schedule()));
    this.own(fileEvents.onDidChange((changes) => this.onFiles(changes)));
    this.own({ dispose: () => this.loaded.forEach(({ watcher }) => void watcher.dispose()) });
    activity.run(this.update());
  }

  /** The reports that were imported by hand. They are remembered with the workspace. */
  get imported(): readonly Resource[] {
    return this.workbench.context.workspaceState.get<Resource[]>(IMPORTED_KEY, []);
  }

  /** Rejects if the report cannot be read, and then it is not remembered. */
  async import(report: Resource, signal: AbortSignal): Promise<ImportedReport> {
    const reading = this.loaded.get(report)?.reading ?? this.readingOf(report);
    const result = await this.read(report, reading, signal);
    await this.workbench.context.workspaceState.update(IMPORTED_KEY, [...new Set([...this.imported, report])]);
    setContext('hasImportedReports', true);
    this.remember(report, reading);
    await this.show(report, result);
    return result;
  }

  async remove(reports: readonly Resource[]): Promise<void> {
    await this.workbench.context.workspaceState.update(
      IMPORTED_KEY,
      this.imported.filter((report) => !reports.includes(report)),
    );
    await this.update();
  }

  private onFiles(changes: FileChanges): void {
    const { tools, folders } = this.workbench.configuration.registry;
    const tests = new Map(
      [...tools].map(([folder, { reports }]) => [folder, reports.map(({ files }) => compileGlobs(files))]),
    );
    if (this.loaded.size === 0 && this.imported.length === 0 && [...tests.values()].flat().length === 0) return;
    const imported = new Set(this.imported);
    for (const [resource, change] of changes) {
      const folder = folders.folderOf(resource)?.resource ?? '';
      const isReport =
        this.loaded.has(resource) ||
        imported.has(resource) ||
        tests.get(folder)?.some((test) => test(relativePath(resource, folder)));
      if (isReport) this.changed.add(resource);
      // A folder that comes or goes may take reports with it.
      if (isReport) this.updating.postpone();
      else if (change !== 'changed') this.updating.schedule();
      if (change === 'created')
        for (const report of this.loaded.keys()) if (isAtOrUnder(report, resource)) this.changed.add(report);
    }
  }

  private update(): Promise<void> {
    return this.inTurn(async () => {
      const changed = new Set(this.changed);
      this.changed.clear();
      setContext('hasImportedReports', this.imported.length > 0);
      const wanted = await this.discover();
      for (const [report, { watcher }] of this.loaded) {
        if (wanted.has(report)) continue;
        watcher.dispose();
        this.loaded.delete(report);
        await this.show(report, undefined);
      }
      for (const [report, reading] of wanted) {
        if (!changed.has(report) && JSON.stringify(this.loaded.get(report)?.reading) === JSON.stringify(reading))
          continue;
        this.remember(report, reading);
        await this.workbench.jobs
          .run('report', `Reading ${nameOf(report)}`, async ({ signal }) =>
            this.show(report, await this.read(report, reading, signal)),
          )
          .catch((error: unknown) => this.markFault(report, error));
      }
    });
  }

  private async discover(): Promise<Map<Resource, Reading>> {
    const { configuration, resources, texts } = this.workbench;
    const wanted = new Map<Resource, Reading>();
    for (const report of this.imported)
      if ((await texts.presenceOf(report)) !== 'missing') wanted.set(report, this.readingOf(report));
    for (const folder of configuration.registry.tools.keys()) {
      for (const [path, base] of (await declaredReportsOf(setupOf(this.workbench, folder))).bases) {
        const report = resources.of(vscode.Uri.file(path));
        wanted.set(report, this.readingOf(report, folder, base));
      }
    }
    return wanted;
  }

  private readingOf(report: Resource, declaredIn?: Resource, base?: string): Reading {
    const { folders, tools } = this.workbench.configuration.registry;
    const folder = declaredIn ?? (folders.folderOf(report) ?? folders.all[0])?.resource;
    return { folder, base, mappings: JSON.stringify(tools.get(folder ?? '')?.pathMappings) };
  }

  private remember(report: Resource, reading: Reading): void {
    // The workspace's own watcher may have been told to leave the build folder out.
    const watcher = this.loaded.get(report)?.watcher ?? this.workbench.fileEvents.watch(report);
    this.loaded.set(report, { reading, watcher });
  }

  private read(report: Resource, { folder, base }: Reading, signal: AbortSignal): Promise<ImportedReport> {
    return this.findings.read({ file: this.workbench.resources.uriOf(report).fsPath }, folder, base, signal);
  }

  private show(report: Resource, result: ImportedReport | undefined): Promise<void> {
    this.workbench.store.replace(FAULT_OWNER, report, []);
    return this.findings.show(reportOwner(report), report, result);
  }

  /** The old findings stay, since the tool may be half-way through writing. */
  private markFault(report: Resource, error: unknown): void {
    const { store, resources } = this.workbench;
    const message = `Cannot read the report ${resources.folders.placeOf(report).label}. ${messageOf(error)}`;
    const range = (error instanceof ReportError && error.range) || rangeOf(0, 0, 0, 0);
    store.replace(FAULT_OWNER, report, [
      { type: 'problem', range, attributes: { message, severity: 'error', source: 'markers' } },
    ]);
  }
}

const FAULT_OWNER = `${Owner.config}:reports`;
