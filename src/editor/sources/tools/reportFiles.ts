import * as vscode from 'vscode';
import { listOf } from '../../../core/collections';
import { serialQueue } from '../../../core/concurrency';
import { compileGlobs } from '../../../core/globs';
import { reportOwner } from '../../../core/model/markers/marker';
import { nameOf, relativePath, type Resource } from '../../../core/model/markers/resource';
import { rangeOf } from '../../../core/model/text/range';
import { isAtOrUnder } from '../../../core/paths';
import { caveatsOf } from '../../../core/sources/tools/caveats';
import { ReportError, type ImportedReport } from '../../../core/sources/tools/importedReport';
import { messageOf } from '../../../core/unknownValues';
import { declaredReportsOf } from '../../../node/pipeline';
import type { ImportRequest } from '../../../node/reports/protocol';
import { reportFileOf } from '../../../node/tools/runCheck';
import { setupOf } from '../../config/folderSetup';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { setContext } from '../../host/commands';
import type { FileChanges } from '../../host/fileEvents';
import { Lifetime } from '../../host/lifetime';
import { placeInConfig, showNotices, type PlacedCaveat } from './caveatMarkers';
import type { FindingMarkers } from './findingMarkers';

const IMPORTED_KEY = 'importedReports.v1';

interface ReadOptions extends Pick<ImportRequest, 'base' | 'problemMatcher' | 'reportEncoding'> {
  readonly folder: Resource | undefined;
  /** The folder's path mappings, to tell when they change. */
  readonly mappings: string;
}

/** Keeps the findings of report files current: those that markers.json names, and those imported by hand. */
export class ReportFiles extends Lifetime {
  private readonly loaded = new Map<Resource, { readonly options: ReadOptions; readonly watcher: vscode.Disposable }>();
  private readonly changed = new Set<Resource>();
  /** The stamp of each report whose last reading succeeded. */
  private readonly stamps = new Map<Resource, string | undefined>();
  private readonly updating: Debounced;
  private readonly inTurn = serialQueue();

  constructor(
    private readonly workbench: Workbench,
    private readonly findings: FindingMarkers,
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
    const { context, resources } = this.workbench;
    return context.workspaceState.get<Resource[]>(IMPORTED_KEY, []).map((report) => resources.respelled(report));
  }

  /** Whether a report is imported, declared, or written by a check. */
  async isKnown(report: Resource): Promise<boolean> {
    this.updating.flush();
    await this.inTurn(() => undefined);
    return this.loaded.has(report) || this.imported.includes(report) || this.isReportOfCheck(report);
  }

  /** Rejects if the report cannot be read, and then it is not remembered. */
  async import(report: Resource, signal: AbortSignal): Promise<ImportedReport> {
    const options = this.loaded.get(report)?.options ?? this.optionsFor(report);
    const result = await this.read(report, options, signal);
    await this.workbench.context.workspaceState.update(IMPORTED_KEY, [...new Set([...this.imported, report])]);
    setContext('hasImportedReports', true);
    this.remember(report, options);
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

  private isReportOfCheck(report: Resource): boolean {
    const { configuration, resources, store } = this.workbench;
    const isDeclared = [...configuration.registry.tools].some(([folder, { checks }]) =>
      checks.some((check) => {
        const file = reportFileOf(check, resources.uriOf(folder).fsPath);
        return file !== undefined && resources.ofPath(file) === report;
      }),
    );
    return isDeclared || [...store.resourcesOf(reportOwner(report))].length > 0;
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
        this.stamps.delete(report);
        await this.show(report, undefined);
      }
      for (const [report, options] of wanted) {
        // The watcher may be late. Reading the same report again would bring back findings that have been fixed.
        const isChanged = changed.has(report) && this.stamps.get(report) !== this.stampOf(report);
        if (!isChanged && JSON.stringify(this.loaded.get(report)?.options) === JSON.stringify(options)) continue;
        this.remember(report, options);
        await this.workbench.jobs
          .run('report', `Reading ${nameOf(report)}`, async ({ signal }) =>
            this.show(report, await this.read(report, options, signal)),
          )
          .catch((error: unknown) => this.markFault(report, error));
      }
    });
  }

  private async discover(): Promise<Map<Resource, ReadOptions>> {
    const { configuration, resources, texts } = this.workbench;
    const wanted = new Map<Resource, ReadOptions>();
    for (const report of this.imported)
      if ((await texts.presenceOf(report)) !== 'missing') wanted.set(report, this.optionsFor(report));
    const hints: PlacedCaveat[] = [];
    for (const folder of configuration.registry.tools.keys()) {
      const { readings, unmatched } = await declaredReportsOf(setupOf(this.workbench, folder));
      for (const [path, declared] of readings) {
        const report = resources.ofPath(path);
        wanted.set(report, { ...this.optionsFor(report, folder), ...declared });
      }
      configuration.sourceOf(folder)?.contribution?.declarations.reports?.forEach((declaration, index) => {
        if (!unmatched.includes(declaration)) return;
        const message = `No report matches ${listOf(declaration.files).join(', ')}, so this adds no problems yet.`;
        hints.push({
          severity: 'hint',
          message,
          ...placeInConfig(this.workbench, folder, ['reports', index, 'files']),
        });
      });
    }
    showNotices(this.workbench, 'reports', hints);
    return wanted;
  }

  private optionsFor(report: Resource, declaredIn?: Resource): ReadOptions {
    const { folders, tools } = this.workbench.configuration.registry;
    const folder = declaredIn ?? (folders.folderOf(report) ?? folders.all[0])?.resource;
    return { folder, mappings: JSON.stringify(tools.get(folder ?? '')?.pathMappings) };
  }

  private remember(report: Resource, options: ReadOptions): void {
    // The workspace's own watcher may have been told to leave the build folder out.
    const watcher = this.loaded.get(report)?.watcher ?? this.workbench.fileEvents.watch(report);
    this.loaded.set(report, { options, watcher });
  }

  private stampOf(report: Resource): string | undefined {
    return this.workbench.resources.factsOf(report)?.stamp;
  }

  private async read(
    report: Resource,
    { folder, mappings, ...declared }: ReadOptions,
    signal: AbortSignal,
  ): Promise<ImportedReport> {
    const source = { file: this.workbench.resources.uriOf(report).fsPath };
    const stamp = this.stampOf(report);
    this.stamps.delete(report);
    const result = await this.findings.read({ source, ...declared }, folder, signal);
    this.stamps.set(report, stamp);
    return result;
  }

  private show(report: Resource, result: ImportedReport | undefined): Promise<void> {
    const caveats = caveatsOf(`The run behind ${nameOf(report)}`, result?.doubts);
    showNotices(
      this.workbench,
      report,
      caveats.map((caveat) => ({ ...caveat, resource: report })),
    );
    return this.findings.show(reportOwner(report), report, result);
  }

  /** The old findings stay, since the tool may be half-way through writing. */
  private markFault(report: Resource, error: unknown): void {
    const { resources } = this.workbench;
    const message = `Cannot read the report ${resources.folders.placeOf(report).label}. ${messageOf(error)}`;
    const range = (error instanceof ReportError && error.range) || rangeOf(0, 0, 0, 0);
    showNotices(this.workbench, report, [{ severity: 'error', message, resource: report, range }]);
  }
}
