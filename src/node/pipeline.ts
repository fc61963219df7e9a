// The steps from a folder's declarations to its markers: scan, run checks, read reports, apply the baseline.
// The command line takes them once, in this order. The editor takes each again whenever its input changes.
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { knownAmong, type Baseline, type FileProblems } from '../core/baseline/baseline';
import { declaredCheck, type ProjectCheck } from '../core/tools/projectCheck';
import type { CheckDeclaration, ReportDeclaration } from '../core/declarations/reportSchema';
import type { Resource } from '../core/markers/resource';
import type { MarkerStore } from '../core/markers/store';
import type { Registry } from '../core/registry/registry';
import { takesFile } from '../core/tools/checkCommand';
import type { ImportedReport } from '../core/tools/importedReport';
import { NO_TOOLS, type Tools } from '../core/tools/folderTools';
import { planOf } from '../core/scan/plan';
import { excludeGlobsOf, maxFileBytesOf, type ReadSetting } from '../core/scan/settings';
import type { Lines } from '../core/text/lines';
import { isBaselineMatter } from '../core/views/suppression';
import { reportFileOf, runCheck, type CheckRun } from './tools/check';
import { detectChecks } from './tools/detect';
import { findReports } from './reports/discovery';
import type { ReportImporter } from './reports/importer';
import type { ImportRequest } from './reports/protocol';
import type { FolderSpec } from './scan/protocol';

/** A workspace folder, with all that was declared and set for it. */
export interface FolderSetup {
  readonly registry: Registry;
  readonly folder: Resource;
  /** Its absolute path, if it is on a disk. */
  readonly root: string | undefined;
  /** Those of the workspace's other folders. */
  readonly otherRoots: readonly string[];
  readonly setting: ReadSetting;
  /** Absent where it depends on the file. */
  readonly encoding: string | undefined;
}

export function scanSpecOf({ registry, folder, root, otherRoots, setting, encoding }: FolderSetup): FolderSpec {
  const [exclude, maxFileBytes] = [excludeGlobsOf(setting), maxFileBytesOf(setting)];
  const excludesSubmodules = setting('markers.build.excludeSubmodules') === true;
  return { root, otherRoots, plan: planOf(registry, folder), exclude, excludesSubmodules, maxFileBytes, encoding };
}

export function toolsOf({ registry, folder }: FolderSetup): Tools {
  return registry.tools.get(folder) ?? NO_TOOLS;
}

/** How many tools run at once. */
export const CHECK_LANES = Math.min(Math.max(availableParallelism(), 2), 4);

/** What checks the whole folder: its declared checks, and the tools that none of those runs. */
export async function projectChecksOf(setup: FolderSetup): Promise<ProjectCheck[]> {
  if (setup.root === undefined) return [];
  const { checks } = toolsOf(setup);
  const declared = checks.filter((check) => !takesFile(check)).map(declaredCheck);
  return [...declared, ...(await detectChecks(setup.root, checks))];
}

/** @param run.read how a report is read: `readReport`, with whatever the caller adds */
export async function checkFolder(
  { root }: FolderSetup,
  check: CheckDeclaration,
  run: Omit<CheckRun, 'root'>,
): Promise<{ readonly report: ImportedReport; readonly file: string | undefined }> {
  if (root === undefined) throw new Error('Its workspace folder is not on a disk.');
  return { report: await runCheck(check, { ...run, root }), file: reportFileOf(check, root) };
}

/** The files that `reports` names, each with how it is to be read, and the entries that name none. */
export async function declaredReportsOf(setup: FolderSetup) {
  const { root } = setup;
  const readings = new Map<string, Pick<ImportRequest, 'base' | 'problemMatcher'>>();
  const unmatched: ReportDeclaration[] = [];
  if (root === undefined) return { readings, unmatched };
  for (const declaration of toolsOf(setup).reports) {
    const { files, base, problemMatcher } = declaration;
    const found = await findReports(root, files);
    if (found.length === 0) unmatched.push(declaration);
    for (const file of found)
      readings.set(file, { base: base === undefined ? undefined : resolve(root, base), problemMatcher });
  }
  return { readings, unmatched };
}

export function readReport(
  setup: FolderSetup,
  importer: ReportImporter,
  request: Pick<ImportRequest, 'source' | 'base' | 'archive' | 'problemMatcher'>,
  signal?: AbortSignal,
): Promise<ImportedReport> {
  const { root, otherRoots, setting } = setup;
  const roots = [...(root === undefined ? [] : [root]), ...otherRoots];
  const pathMappings = toolsOf(setup).pathMappings.map(({ from, to }) => ({ from, to: resolve(root ?? '', to) }));
  const encoding = setting('files.encoding');
  return importer.import(
    { ...request, roots, pathMappings, encoding: typeof encoding === 'string' ? encoding : 'utf8' },
    signal,
  );
}

/** What a baseline records of one file, or is compared with. */
export function problemsAt(
  store: MarkerStore,
  registry: Registry,
  file: Resource,
  lines: Lines | undefined,
): FileProblems {
  const markers = store.at(file).filter((marker) => isBaselineMatter(marker, registry));
  return { path: registry.folders.placeOf(file).path, markers, lines };
}

/** Flags those of a file's markers that the baseline knows, and no others. */
export function applyBaseline(
  store: MarkerStore,
  file: Resource,
  problems: FileProblems,
  baseline: Baseline | undefined,
): void {
  const known = baseline && knownAmong(problems, baseline);
  for (const marker of store.at(file)) {
    const isBaselined = known?.has(marker) ?? false;
    if (isBaselined !== (marker.isBaselined ?? false)) store.put({ ...marker, isBaselined });
  }
}
