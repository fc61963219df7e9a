import * as vscode from 'vscode';
import { getOrCreate, listOf } from '../../../core/collections';
import type { Delta } from '../../../core/model/markers/deltas';
import { isMirrored, isReported, Owner, reportOwner } from '../../../core/model/markers/marker';
import { nameOf, type Resource } from '../../../core/model/markers/resource';
import type { BaselineEntry } from '../../../core/sources/baseline/baseline';
import {
  checkCoverage,
  reportCoverage,
  scanCoverage,
  toolNameOf,
  UNKNOWN_COVERAGE,
  type SourceCoverage,
} from '../../../core/sources/baseline/sourceCoverage';
import { RULES_SOURCE } from '../../../core/sources/rules/matching';
import { declaredReportsOf } from '../../../node/pipeline';
import { isNewerThan } from '../../../node/reports/reportAge';
import { setupOf } from '../../config/folderSetup';
import type { Workbench } from '../../config/workbench';
import { foreignDiagnostics } from '../../host/diagnostics';
import { Lifetime } from '../../host/lifetime';
import { tabsOf } from '../../host/tabs';
import type { ClosedFiles } from '../closedFiles/closedFiles';
import type { Scans } from '../scan/scans';
import type { CheckResults } from '../tools/checkResults';
import type { ReportFiles } from '../tools/reportFiles';
import { unsavedFiles } from '../tools/toolInputTexts';
import { describeState, type CheckState } from './checkStates';

/** The coverage of some sources, and a sentence for each source that is incomplete. */
interface FolderCoverage {
  readonly all: readonly SourceCoverage[];
  readonly gaps: readonly string[];
}

interface Services {
  readonly scans: Scans;
  readonly closedFiles: ClosedFiles;
  readonly reports: ReportFiles;
  readonly results: CheckResults;
}

/** Works out which sources of problems have fully checked which files of a folder. */
export class BaselineCoverage extends Lifetime {
  /** By owner and source, the tools that have had a problem in this window, even if all are fixed now. */
  private readonly seen = new Map<string, Map<unknown, string>>();

  constructor(
    private readonly workbench: Workbench,
    private readonly services: Services,
  ) {
    super();
    this.own(workbench.store.onDidChange((deltas) => this.onDeltas(deltas)));
  }

  /**
   * Waits for diagnostics on the open files that have extensions' problems now, or had them in the baseline. Resolves
   * to whether each file has an answer for its current text.
   */
  async waitForExtensions(
    folder: Resource,
    earlier: readonly BaselineEntry[],
    signal: AbortSignal,
  ): Promise<Map<Resource, boolean>> {
    const { store, texts, resources } = this.workbench;
    const { diagnosticsWait, undisturbed } = this.services.closedFiles;
    const live = new Set(this.toolsOf(Owner.diagnostics));
    const hadProblems = ({ source = '', code = '' }: BaselineEntry) =>
      live.has(toolNameOf({ attributes: { source, code } }));
    const paths = new Set(earlier.filter(hadProblems).map(({ path }) => path));
    const documents = vscode.workspace.textDocuments.filter((document) => {
      const file = texts.resourceOf(document);
      const place = resources.folders.placeOf(file);
      const matters = paths.has(place.path) || store.at(file).some(isMirrored);
      return matters && place.folder?.resource === folder && tabsOf(document.uri).length > 0;
    });
    if (documents.length === 0) return new Map();
    const unanswered = await undisturbed(() => diagnosticsWait.wait(documents, 'fix', signal));
    const isAnswered = (document: vscode.TextDocument): boolean =>
      !unanswered.has(document) &&
      !foreignDiagnostics(document.uri).some((one) => diagnosticsWait.isOutdated(document, one));
    return new Map(documents.map((document) => [texts.resourceOf(document), isAnswered(document)]));
  }

  /** @param answers what `waitForExtensions` gave */
  async in(
    folder: Resource,
    states: readonly CheckState[],
    answers: ReadonlyMap<Resource, boolean>,
  ): Promise<FolderCoverage> {
    const parts = [
      this.ofScan(folder),
      this.ofChecks(states),
      await this.ofReports(folder),
      this.ofExtensions(folder, answers),
      this.ofInnerFolders(folder),
    ];
    return { all: parts.flatMap(({ all }) => all), gaps: parts.flatMap(({ gaps }) => gaps) };
  }

  /** What is known of the saved files, without waiting for extensions. A fix that is not saved may yet be undone. */
  async onDisk(folder: Resource, states: readonly CheckState[]): Promise<SourceCoverage[]> {
    const { folders } = this.workbench.resources;
    const unsaved = unsavedFiles(this.workbench).filter((file) => folders.folderOf(file)?.resource === folder);
    const paths = new Set(unsaved.map((file) => folders.placeOf(file).path));
    const { all } = await this.in(folder, states, new Map());
    return all.map((one) => ({ ...one, hasLookedAt: (path) => !paths.has(path) && one.hasLookedAt(path) }));
  }

  private ofScan(folder: Resource): FolderCoverage {
    const { scans } = this.services;
    const coverage = scanCoverage(this.toolsOf(Owner.scan), (path) => scans.hasScanned(folder, path));
    return { all: [coverage], gaps: scans.hasScanned(folder, '') ? [] : ['The scan for rules is not complete.'] };
  }

  private ofChecks(states: readonly CheckState[]): FolderCoverage {
    if (!vscode.workspace.isTrusted) return { all: [UNKNOWN_COVERAGE], gaps: ['No check runs in Restricted Mode.'] };
    const { results } = this.services;
    return {
      all: states.map(({ check, run }) =>
        checkCoverage(check.declaration, this.toolsOf(results.ownerOf(check)), run === 'complete'),
      ),
      gaps: states.filter(({ run }) => run !== 'complete').map(describeState),
    };
  }

  private async ofReports(folder: Resource): Promise<FolderCoverage> {
    const { resources, store } = this.workbench;
    const { readings, unmatched } = await declaredReportsOf(setupOf(this.workbench, folder));
    const imported = this.services.reports.imported.filter(
      (report) => (resources.folders.folderOf(report)?.resource ?? folder) === folder,
    );
    const reports = [...new Set([...[...readings.keys()].map((path) => resources.ofPath(path)), ...imported])];
    const isBroken = (report: Resource): boolean =>
      !resources.factsOf(report) || store.at(report).some(({ owner }) => owner === Owner.notice + report);
    const gaps = [
      ...unmatched.map(({ files }) => `No report matches ${listOf(files).join(', ')}.`),
      ...reports.filter(isBroken).map((report) => `The report ${nameOf(report)} is missing or incomplete.`),
    ];
    const unsaved = new Set(unsavedFiles(this.workbench));
    const all = reports.flatMap((report) => {
      const isNewer = isNewerThan(resources.uriOf(report).fsPath, resources.uriOf(folder).fsPath);
      const hasLookedAt = (path: string): boolean => isNewer(path) && !unsaved.has(resources.within(folder, path));
      return reportCoverage(this.toolsOf(reportOwner(report)), hasLookedAt);
    });
    return { all: gaps.length > 0 ? [...all, UNKNOWN_COVERAGE] : all, gaps };
  }

  private ofExtensions(folder: Resource, answers: ReadonlyMap<Resource, boolean>): FolderCoverage {
    const { resources } = this.workbench;
    const coverage: SourceCoverage = {
      tools: new Set(this.toolsOf(Owner.diagnostics)),
      hasOtherTools: false,
      reads: (path) => (answers.get(resources.within(folder, path)) ? 'yes' : 'no'),
      hasLookedAt: () => true,
    };
    return { all: [coverage], gaps: [] };
  }

  /** The problems in a workspace folder inside this one are recorded only with that folder, or by the command line. */
  private ofInnerFolders(folder: Resource): FolderCoverage {
    const { resources } = this.workbench;
    const isInner = (path: string): boolean =>
      resources.folders.folderOf(resources.within(folder, path))?.resource !== folder;
    const coverage: SourceCoverage = {
      ...UNKNOWN_COVERAGE,
      tools: new Set([RULES_SOURCE]),
      reads: (path) => (isInner(path) ? 'yes' : 'no'),
    };
    return { all: [coverage], gaps: [] };
  }

  private toolsOf(owner: string): Iterable<string> {
    return this.seen.get(owner)?.values() ?? [];
  }

  private onDeltas(deltas: readonly Delta[]): void {
    for (const { kind, marker } of deltas) {
      const { owner, attributes } = marker;
      if (kind !== 'added' || attributes.severity === undefined || owner === Owner.user) continue;
      // Validators run after scans, so they count as part of the scan.
      const key = isReported(marker) ? owner : isMirrored(marker) ? Owner.diagnostics : Owner.scan;
      const tools = getOrCreate(this.seen, key, () => new Map<unknown, string>());
      if (!tools.has(attributes.source) && !owner.startsWith(Owner.config))
        tools.set(attributes.source, toolNameOf(marker));
    }
  }
}
