import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { getOrCreate, memoize } from '../../../core/collections';
import { serialQueue } from '../../../core/concurrency';
import { isMirrored, type Marker } from '../../../core/model/markers/marker';
import { afterMove, moveKeys, type Move } from '../../../core/model/markers/moves';
import { fileOf } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { splitLines, type Lines } from '../../../core/model/text/lines';
import { repeatsAmong, twinsAmong } from '../../../core/sources/tools/duplicateProblems';
import { aliasesIn } from '../../../core/sources/tools/folderTools';
import {
  draftOfFinding,
  resourceOfReported,
  unresolvedOf,
  type ImportedReport,
  type ReportedFile,
  type ReportedFinding,
  type ReportedFix,
} from '../../../core/sources/tools/importedReport';
import { rulePacker, ruleUnpacker } from '../../../core/sources/tools/ruleTextPacking';
import { forEachSliced } from '../../../node/forEachSliced';
import { readReport } from '../../../node/pipeline';
import { ReportImporter } from '../../../node/reports/importer';
import type { ReadRequest } from '../../../node/reports/protocol';
import { setupOf } from '../../config/folderSetup';
import type { Workbench } from '../../config/workbench';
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
export interface FindingOrigin {
  readonly finding: ReportedFinding;
  readonly files: ReadonlyMap<string, SeenFile>;
}

/** A finding that is listed. */
interface ListedFinding {
  readonly own: Marker;
  /** The finding's own marker, or the diagnostic's marker that hides it. */
  readonly shown: Marker;
  readonly origin: FindingOrigin;
}

/** One file's findings, as they are stored for the next start. */
export interface KeptFile extends ReportedFile {
  readonly foundAt?: number | undefined;
  /** The indexes of the findings that were seen to be fixed. */
  readonly fixed?: readonly number[];
  /** Where the file is, if it has been renamed. Fixes and related places still name it by `path`. */
  readonly renamedTo?: Resource | undefined;
}

/** One owner's findings in one file. */
interface Shown {
  readonly file: KeptFile;
  /** The index of each marker's finding, by id. */
  readonly indexes: ReadonlyMap<string, number>;
  readonly files: Map<string, SeenFile>;
}

interface Scope {
  /** The files that the report is about, if the owner's markers on other files are to stay. */
  readonly only?: readonly Resource[] | undefined;
  /** The files whose markers must stay, because a later run has covered them. */
  readonly except?: readonly Resource[];
  /** When a check ran. */
  readonly foundAt?: number;
}

export function staysInFile({ edits }: ReportedFix, { files }: FindingOrigin, resource: Resource): boolean {
  return edits.every(({ path }) => files.get(path)?.resource === resource);
}

/** Reads reports and turns their findings into markers, whether they come from a file or from a check. */
export class FindingMarkers extends Lifetime {
  private readonly importer: ReportImporter;
  /** By owner and resource. */
  private readonly shown = new Map<string, Map<Resource, Shown>>();
  /** By owner and by the file that was checked: the files that its last report had findings on, such as headers. */
  private readonly reached = new Map<string, Map<Resource, readonly Resource[]>>();
  private readonly inTurn = serialQueue();

  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
  ) {
    super();
    this.importer = this.own(new ReportImporter(workbench.context.asAbsolutePath('dist/reportWorker.js')));
    this.own(tracker.onDidMove((move) => this.onMove(move)));
  }

  /** @param folder the workspace folder that the report belongs to */
  read(request: ReadRequest, folder: Resource | undefined, signal: AbortSignal): Promise<ImportedReport> {
    const { source } = request;
    const name = 'file' in source && createHash('sha256').update(source.file).digest('hex').slice(0, 24);
    const archive = name ? join(storageFolderOf(this.workbench, folder), 'reports', name) : undefined;
    return readReport(setupOf(this.workbench, folder), this.importer, { ...request, archive }, signal);
  }

  /**
   * Makes a report's findings an owner's markers, or with no report removes them.
   * @param home where the findings go that have no file
   */
  show(owner: string, home: Resource, report: ImportedReport | undefined, scope: Scope = {}): Promise<void> {
    return this.inTurn(async () => {
      const files = report ? this.filesOf(report, home).map((file) => ({ ...file, foundAt: scope.foundAt })) : [];
      await this.replace(owner, home, files, scope);
      if (!report && scope.only === undefined) this.shown.delete(owner);
    });
  }

  /** Shows what `keptOf` gave earlier, unless the owner has newer findings. */
  restore(owner: string, home: Resource, kept: readonly KeptFile[]): Promise<void> {
    const unpack = ruleUnpacker();
    const { resources } = this.workbench;
    const placeOf = ({ path, renamedTo }: KeptFile): Resource => renamedTo ?? resources.ofPath(path);
    const places = new Set(kept.map(placeOf));
    const files = kept.map((file) => {
      const now = resources.orSpellingVariant(placeOf(file));
      return { ...file, renamedTo: places.has(now) ? file.renamedTo : now, findings: file.findings.map(unpack) };
    });
    return this.inTurn(() => (this.shown.has(owner) ? undefined : this.replace(owner, home, files, {})));
  }

  *keptOf(owner: string): Generator<KeptFile> {
    const { store } = this.workbench;
    const pack = rulePacker();
    for (const [resource, { file, indexes, files }] of [...(this.shown.get(owner) ?? [])]) {
      const twinned = memoize(() => repeatsAmong(store.at(resource)));
      const isFixed = (marker: Marker | undefined): boolean =>
        !marker || (marker.isRepeat === true && !twinned(0).has(marker));
      const fixed = [...indexes].flatMap(([id, index]) => (isFixed(store.get(id)) ? index : []));
      // Only one text of each file is kept, and a later run may have seen another.
      const isUsable = ({ path }: { path: string }): boolean =>
        this.shown.get(owner)?.get(files.get(path)?.resource ?? '')?.files === files;
      const findings = file.findings.map((finding) => ({
        ...pack(finding),
        fixes: finding.fixes?.filter(({ edits }) => edits.every(isUsable)),
      }));
      yield { ...file, findings, fixed };
    }
  }

  hasAny(owner: string): boolean {
    return [...(this.shown.get(owner)?.values() ?? [])].some(({ file }) => file.findings.length > 0);
  }

  /** Leaves out the findings that a language server has shown to be fixed. */
  at(resource: Resource): ListedFinding[] {
    const { store, configuration } = this.workbench;
    const markers = store.at(resource);
    const liveOf = markers.some(isMirrored) && twinsAmong(markers, aliasesIn(configuration.registry.tools.values()));
    return markers.flatMap((own) => {
      const [origin, live] = [this.originOf(own), liveOf ? liveOf.get(own) : undefined];
      return origin && !own.unplaced && (live ?? !own.isRepeat) ? { own, shown: live ?? own, origin } : [];
    });
  }

  /** The finding behind a marker: its own, or one that a live problem hides. */
  behind(marker: Marker): ListedFinding | undefined {
    if (isMirrored(marker)) return marker.twins && this.at(marker.resource).find(({ shown }) => shown.id === marker.id);
    const origin = this.originOf(marker);
    return origin && { own: marker, shown: marker, origin };
  }

  /** The text of a finding's file or cell, as its tool saw it. */
  textSeenOf({ owner, resource }: Marker): string | undefined {
    return this.shown.get(owner)?.get(resource)?.file.text;
  }

  private originOf({ owner, resource, id }: Marker): FindingOrigin | undefined {
    const shown = this.shown.get(owner)?.get(resource);
    const finding = shown?.file.findings[shown.indexes.get(id) ?? -1];
    return finding && { finding, files: shown.files };
  }

  private onMove(move: Move): void {
    for (const shown of this.shown.values()) {
      for (const [resource, one] of moveKeys(shown, move)) {
        shown.set(resource, { ...one, file: { ...one.file, renamedTo: fileOf(resource) } });
        const seen = one.files.get(one.file.path);
        if (seen) one.files.set(one.file.path, { ...seen, resource: fileOf(resource) });
      }
    }
    for (const reached of this.reached.values()) {
      moveKeys(reached, move);
      for (const [checked, files] of reached)
        reached.set(
          checked,
          files.map((file) => afterMove(file, move)),
        );
    }
  }

  /** The report's files. Findings that have no file are added to `home`. */
  private filesOf({ files, unresolved }: ImportedReport, home: Resource): readonly ReportedFile[] {
    if (unresolved.length === 0) return files;
    const { resources } = this.workbench;
    const path = resources.uriOf(home).fsPath;
    const atHome = files.find((file) => file.path.toLowerCase() === path.toLowerCase());
    const findings = [...unresolvedOf({ unresolved }), ...(atHome?.findings ?? [])];
    return [
      ...files.filter((file) => file !== atHome),
      { path, text: undefined, isAsSeen: false, ...atHome, findings },
    ];
  }

  private async replace(
    owner: string,
    home: Resource,
    reported: readonly KeptFile[],
    { only, except = [] }: Scope,
  ): Promise<void> {
    const { store, resources, texts, activity } = this.workbench;
    const renamed = new Map(reported.map(({ path, renamedTo }) => [path, renamedTo]));
    const resourceOf = memoize((path: string) => renamed.get(path) ?? resources.ofPath(path));
    const shown = getOrCreate(this.shown, owner, () => new Map<Resource, Shown>());
    const reached = getOrCreate(this.reached, owner, () => new Map<Resource, readonly Resource[]>());
    const files = new Map<string, SeenFile>();
    // Use both lists: the store lacks files whose findings are all withheld, and `shown` lacks markers that moved.
    const [checked, skipped] = [new Set(only), new Set(except)];
    const covered = [...shown.keys(), ...store.resourcesOf(owner)].filter(
      (resource) => only === undefined || checked.has(fileOf(resource)),
    );
    const stale = new Set([...checked, ...covered, ...[...checked].flatMap((file) => reached.get(file) ?? [])]);
    for (const resource of stale) if (skipped.has(fileOf(resource))) stale.delete(resource);

    await forEachSliced(reported, (file) => {
      const resource = resourceOfReported(file, resourceOf);
      if (skipped.has(fileOf(resource))) return;
      const last = shown.get(resource);
      // Most of a report comes from the run before it. The markers of an open file may have gone through edits since.
      const isShown = last?.file.findings === file.findings && !texts.documentOf(resource);
      if (isShown && [...last.indexes.keys()].every((id) => store.get(id)?.unplaced === false))
        return void stale.delete(resource);
      const lines = file.text === undefined ? undefined : splitLines(file.text);
      const drafts = file.findings.map((finding) => draftOfFinding(finding, home, resourceOf, file.foundAt));
      const markers = store.replace(owner, resource, drafts);
      const fixed = new Set(file.fixed);
      markers.forEach((marker, index) => {
        const anchor = lines && marker.range && { lines, range: marker.range };
        if (anchor) this.tracker.restore(marker, anchor);
        if (anchor && fixed.has(index)) activity.run(this.tracker.retireIfChanged(marker, anchor));
      });
      // The tool may have seen lines that the document has yet to load. Their findings are withheld until then.
      if (texts.documentOf(resource)) activity.run(this.tracker.catchUpWithFile(resource));
      if (file.cell === undefined) files.set(file.path, { resource, lines, isAsSeen: file.isAsSeen });
      shown.set(resource, { file, files, indexes: new Map(markers.map(({ id }, index) => [id, index])) });
      stale.delete(resource);
    });
    await forEachSliced(stale, (resource) => {
      store.replace(owner, resource, []);
      shown.delete(resource);
    });
    const others = [...files.values()].flatMap(({ resource }) => (checked.has(resource) ? [] : resource));
    if (only === undefined) this.reached.delete(owner);
    for (const file of checked) reached.set(file, others);
  }
}
