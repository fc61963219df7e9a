// The steps from a folder's declarations to its markers: scan, run checks, read reports, apply the baseline.
// The command line takes them once, in this order. The editor takes each again whenever its input changes.
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { ReportDeclaration } from '../core/declarations/reportSchema';
import type { ToolSandbox } from '../core/fixes/toolSandbox';
import type { Resource } from '../core/model/markers/resource';
import type { MarkerStore } from '../core/model/markers/store';
import type { Lines } from '../core/model/text/lines';
import type { Registry } from '../core/registry/registry';
import type { FileProblems } from '../core/sources/baseline/problems';
import { planOf } from '../core/sources/scan/plan';
import { excludeGlobsOf, maxFileBytesOf, type ReadSetting } from '../core/sources/scan/settings';
import { takesFile } from '../core/sources/tools/checkCommand';
import { checksOf } from '../core/sources/tools/detection/detection';
import { uncheckedOf, type Unchecked } from '../core/sources/tools/detection/uncheckedCode';
import { declarationsIn, NO_TOOLS, type Tools } from '../core/sources/tools/folderTools';
import type { ImportedReport } from '../core/sources/tools/importedReport';
import { declaredCheck, nameOfCheck, type ProjectCheck } from '../core/sources/tools/projectCheck';
import { failedRun, type Run } from '../core/sources/tools/run';
import { belongsInBaseline } from '../core/views/suppression';
import { findReports } from './reports/findReports';
import type { ReportImporter } from './reports/importer';
import type { ImportRequest, ReadRequest } from './reports/protocol';
import type { FolderSpec } from './scan/protocol';
import { askAgain, type CurrentRun, type RepeatRequest } from './tools/askAgain';
import { ask, sandboxFor, type CheckRequest } from './tools/askCheck';
import type { InputsRequest } from './tools/checkInputs';
import { hashOf, type FolderSnapshot } from './tools/folderSnapshot';
import { interpreterInSetting } from './tools/pythonEnvironments';
import { configTestOf, readProject } from './tools/readProject';
import { reportFileOf } from './tools/runCheck';

/** A workspace folder, with all that was declared and set for it. */
export interface FolderSetup {
  readonly registry: Registry;
  readonly folder: Resource;
  /** Its absolute path, if it is on a disk. */
  readonly root: string | undefined;
  /** The absolute paths of the workspace's other folders. */
  readonly otherRoots: readonly string[];
  readonly setting: ReadSetting;
  /** `files.encoding`. Absent where the encoding depends on the file. */
  readonly encoding: string | undefined;
  /** The Python that is chosen in the Python extension. */
  readonly interpreter?: string | undefined;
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

export interface FolderChecks {
  /** The checks of the whole folder: the declared ones, and the detected tools that no declared check runs. */
  readonly checks: readonly ProjectCheck[];
  /** What the given runs have left unchecked. */
  readonly uncheckedAfter: (runs: readonly Run[]) => Unchecked;
}

export async function checksOfFolder(setup: FolderSetup & { readonly root: string }): Promise<FolderChecks> {
  const tools = toolsOf(setup);
  const declarations = declarationsIn([tools]);
  const project = await readProject(setup.root, declarations, interpreterOf(setup));
  const fromWorkspace = tools.detectable.flatMap(({ source, value }) => (source.folder === undefined ? [] : value));
  const declared = tools.checks.filter((check) => !takesFile(check)).map(declaredCheck);
  const checks = [...declared, ...checksOf(project, declarations, fromWorkspace)];
  const skippedBy = (runs: readonly Run[]): ProjectCheck[] =>
    checks.filter(({ declaration }) => !runs.some(({ check }) => check.declaration.id === declaration.id));
  return { checks, uncheckedAfter: (runs) => uncheckedOf(project, runs, skippedBy(runs)) };
}

/**
 * A text that changes whenever `checksOfFolder` may give other checks.
 * @param known the checks that it gave before, whose tools may have been installed or removed
 */
export function detectionVersionOf(
  setup: FolderSetup,
  snapshot: FolderSnapshot,
  known: readonly ProjectCheck[],
): string {
  const declarations = declarationsIn([toolsOf(setup)]);
  const configs = snapshot.paths.filter(configTestOf(declarations));
  const versions = configs.map((path) => snapshot.versionOf(snapshot.fileAt(path), undefined));
  const installed = known.map(({ declaration }) => snapshot.installedFor(declaration, interpreterOf(setup)));
  return hashOf(JSON.stringify([declarations, snapshot.paths, versions, installed]));
}

/** @param question.read how a report is read: `readReport`, with whatever the caller adds */
export function askInFolder(
  setup: FolderSetup,
  check: ProjectCheck,
  question: Omit<CheckRequest, 'root' | 'interpreter'>,
): Promise<Run> {
  const { root } = setup;
  if (root !== undefined)
    return ask(check, { ...question, root, interpreter: interpreterOf(setup), encoding: filesEncodingOf(setup) });
  const message = `${nameOfCheck(check)} failed. Its workspace folder is not on a disk.`;
  return Promise.resolve(failedRun(check, new Map(), { severity: 'error', message }));
}

/** Like `askInFolder` for the whole project, but checks only what can have changed since `question.earlier`. */
export function askAgainInFolder(
  setup: FolderSetup & { readonly root: string },
  check: ProjectCheck,
  question: Omit<RepeatRequest, 'root' | 'interpreter' | 'reports' | 'context'>,
): Promise<CurrentRun> {
  return askAgain(check, {
    ...question,
    ...inputSettingsOf(setup),
    root: setup.root,
    encoding: filesEncodingOf(setup),
  });
}

/** What a check's inputs take from a folder's settings. */
export function inputSettingsOf(setup: FolderSetup): Pick<InputsRequest, 'interpreter' | 'reports' | 'context'> {
  const context = [filesEncodingOf(setup), toolsOf(setup).pathMappings];
  const reports = toolsOf(setup).checks.flatMap((check) => reportFileOf(check, setup.root ?? '') ?? []);
  return { interpreter: interpreterOf(setup), reports, context };
}

/** Lets a fix run a check on draft texts. The check must pass `canRunInCopy`. */
export function sandboxInFolder(
  setup: FolderSetup & { readonly root: string },
  check: ProjectCheck,
  question: Pick<CheckRequest, 'signal' | 'read' | 'onStart'>,
): ToolSandbox {
  return sandboxFor(check, { ...question, root: setup.root, interpreter: interpreterOf(setup) });
}

function filesEncodingOf({ setting }: FolderSetup): string {
  const encoding = setting('files.encoding');
  return typeof encoding === 'string' ? encoding : 'utf8';
}

function interpreterOf({ interpreter, setting, root = '' }: FolderSetup): string | undefined {
  return interpreter ?? interpreterInSetting(setting('python.defaultInterpreterPath'), root);
}

/** The files that `reports` names, each with its options, and the entries that match no file. */
export async function declaredReportsOf(setup: FolderSetup) {
  const { root } = setup;
  const readings = new Map<string, Pick<ImportRequest, 'base' | 'problemMatcher' | 'reportEncoding'>>();
  const unmatched: ReportDeclaration[] = [];
  if (root === undefined) return { readings, unmatched };
  for (const declaration of toolsOf(setup).reports) {
    const { files, base, problemMatcher, encoding: reportEncoding } = declaration;
    const found = await findReports(root, files);
    if (found.length === 0) unmatched.push(declaration);
    for (const file of found)
      readings.set(file, {
        base: base === undefined ? undefined : resolve(root, base),
        problemMatcher,
        reportEncoding,
      });
  }
  return { readings, unmatched };
}

export function readReport(
  setup: FolderSetup,
  importer: ReportImporter,
  request: ReadRequest,
  signal?: AbortSignal,
): Promise<ImportedReport> {
  const { root, otherRoots } = setup;
  const roots = [...(root === undefined ? [] : [root]), ...otherRoots];
  const pathMappings = toolsOf(setup).pathMappings.map(({ from, to }) => ({ from, to: resolve(root ?? '', to) }));
  return importer.import({ ...request, roots, pathMappings, encoding: filesEncodingOf(setup) }, signal);
}

/** What a baseline records of one file, or is compared with. */
export function problemsAt(
  store: MarkerStore,
  registry: Registry,
  file: Resource,
  lines: Lines | undefined,
): FileProblems {
  const problems = store.at(file).filter((marker) => belongsInBaseline(marker, { suppressionOf: () => undefined }));
  const markers = problems.filter((marker) => belongsInBaseline(marker, registry));
  const suppressed =
    markers.length < problems.length ? problems.filter((one) => !belongsInBaseline(one, registry)) : [];
  return { path: registry.folders.placeOf(file).path, markers, suppressed, lines };
}

/** Flags those of a file's markers that the baseline knows, and no others. */
export function applyBaseline(store: MarkerStore, file: Resource, known: ReadonlySet<string>): void {
  for (const marker of store.at(file)) {
    const isBaselined = known.has(marker.id);
    if (isBaselined !== (marker.isBaselined ?? false)) store.put({ ...marker, isBaselined });
  }
}
