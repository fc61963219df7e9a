import { createHash } from 'node:crypto';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { getOrCreate, memoize } from '../../../core/collections';
import type { Marker } from '../../../core/markers/marker';
import type { Resource } from '../../../core/markers/resource';
import {
  draftOfFinding,
  type ImportedReport,
  type ReportedFile,
  type ReportedFinding,
} from '../../../core/reports/importedReport';
import { splitLines, type Lines } from '../../../core/text/lines';
import { takingTurns } from '../../../core/turns';
import { readReport } from '../../../node/pipeline';
import { ReportImporter } from '../../../node/reports/importer';
import type { ImportRequest } from '../../../node/reports/protocol';
import { setupOf } from '../../config/folderSetup';
import type { Workbench } from '../../config/workbench';
import { forEachSliced } from '../../host/activity';
import { Lifetime } from '../../host/lifetime';
import { storageFolderOf } from '../../host/storageFolder';
import type { Tracker } from '../../keeping/tracking/tracker';

/** A file as a tool saw it. */
export interface SeenFile {
  readonly resource: Resource;
  readonly lines: Lines | undefined;
  readonly isAsSeen: boolean;
}

/** The finding behind a marker, and the files of its report by path. */
export interface Origin {
  readonly finding: ReportedFinding;
  readonly files: ReadonlyMap<string, SeenFile>;
}

/** Reads reports and turns their findings into markers, whether they come from a file or from a check. */
export class Findings extends Lifetime {
  private readonly importer: ReportImporter;
  /** For the markers that have fixes: by owner, resource and id. */
  private readonly origins = new Map<string, Map<Resource, ReadonlyMap<string, Origin>>>();
  /** By owner and by the file that was checked: the files that its last report had findings on, such as headers. */
  private readonly reached = new Map<string, Map<Resource, readonly Resource[]>>();
  private readonly inTurn = takingTurns();

  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
  ) {
    super();
    this.importer = this.own(new ReportImporter(workbench.context.asAbsolutePath('dist/reportWorker.js')));
  }

  /** @param folder the workspace folder that the report belongs to */
  read(
    source: ImportRequest['source'],
    folder: Resource | undefined,
    base: string | undefined,
    signal: AbortSignal,
  ): Promise<ImportedReport> {
    const name = 'file' in source && createHash('sha256').update(source.file).digest('hex').slice(0, 24);
    const archive = name ? join(storageFolderOf(this.workbench, folder), 'reports', name) : undefined;
    return readReport(setupOf(this.workbench, folder), this.importer, { source, base, archive }, signal);
  }

  /**
   * Makes a report's findings an owner's markers, or with no report removes them.
   * @param home where the findings go that have no file
   * @param only the one file that the report is about, if the owner's markers on other files are to stay
   */
  show(owner: string, home: Resource, report: ImportedReport | undefined, only?: Resource): Promise<void> {
    return this.inTurn(() => this.replace(owner, home, report ?? { format: '', files: [], unresolved: [] }, only));
  }

  originOf({ owner, resource, id }: Marker): Origin | undefined {
    return this.origins.get(owner)?.get(resource)?.get(id);
  }

  private async replace(
    owner: string,
    home: Resource,
    report: ImportedReport,
    only: Resource | undefined,
  ): Promise<void> {
    const { store, resources } = this.workbench;
    const resourceOf = memoize((path: string) => resources.of(vscode.Uri.file(path)));
    const origins = getOrCreate(this.origins, owner, () => new Map<Resource, ReadonlyMap<string, Origin>>());
    const reached = getOrCreate(this.reached, owner, () => new Map<Resource, readonly Resource[]>());
    const files = new Map<string, SeenFile>();
    // Files whose findings are all withheld hold no marker, so the store cannot name them.
    const stale = new Set(only === undefined ? origins.keys() : [only, home, ...(reached.get(only) ?? [])]);

    const put = (resource: Resource, findings: readonly ReportedFinding[], lines: Lines | undefined): void => {
      const markers = store.replace(
        owner,
        resource,
        findings.map((finding) => draftOfFinding(finding, home, resourceOf)),
      );
      const withFixes = new Map<string, Origin>();
      markers.forEach((marker, index) => {
        const finding = findings[index];
        if (finding?.fixes?.length) withFixes.set(marker.id, { finding, files });
        if (lines && marker.range) this.tracker.restore(marker, { lines, range: marker.range });
      });
      if (findings.length > 0) origins.set(resource, withFixes);
      else origins.delete(resource);
      stale.delete(resource);
    };

    let atHome: ReportedFile | undefined;
    await forEachSliced(report.files, (file) => {
      const resource = resourceOf(file.path);
      const lines = file.text === undefined ? undefined : splitLines(file.text);
      files.set(file.path, { resource, lines, isAsSeen: file.isAsSeen });
      if (resource === home) atHome = file;
      else put(resource, file.findings, lines);
    });
    put(home, [...report.unresolved, ...(atHome?.findings ?? [])], atHome && files.get(atHome.path)?.lines);
    await forEachSliced(stale, (resource) => put(resource, [], undefined));
    if (origins.size === 0) this.origins.delete(owner);
    if (only === undefined) this.reached.delete(owner);
    else
      reached.set(
        only,
        [...files.values()].map(({ resource }) => resource),
      );
  }
}
