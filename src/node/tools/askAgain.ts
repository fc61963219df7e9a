import { join, resolve } from 'node:path';
import type { ImportedReport } from '../../core/sources/tools/importedReport';
import {
  changesBetween,
  isNothing,
  seenByRun,
  stampOf,
  type Dependence,
  type Inputs,
  type Reach,
} from '../../core/sources/tools/inputs';
import { isAboutFiles, mergeReports } from '../../core/sources/tools/mergeReports';
import type { ProjectCheck } from '../../core/sources/tools/projectCheck';
import {
  builtInToolOf,
  checksOneFile,
  commandOnFiles,
  covers,
  isRepeatable,
} from '../../core/sources/tools/resolveCheck';
import { runWithReport, type Run } from '../../core/sources/tools/run';
import { pathFrom, realPathOf } from '../paths';
import { ask, type CheckRequest } from './askCheck';
import { assumedReachOf, inputsOf, type InputsRequest } from './checkInputs';
import { isInstalled } from './configFiles';
import { FolderSnapshot } from './folderSnapshot';
import { probingIn } from './prepareCommand';
import { readToolConfig } from './readToolConfig';
import { cacheFolderOf } from './toolFolders';

/** With more changed files, one run on the whole project is quicker than a `fileCommand` for each. */
export const MAX_SINGLE_FILES = 4;
/** With more, and with most of the project changed, a run on the whole project has the shorter command. */
const MAX_NAMED_FILES = 50;

/** What a run on the whole project has seen and found. */
export interface KeptRun {
  readonly inputs: Inputs;
  /** Absent if the run failed. That may have a passing cause, such as a time limit. */
  readonly report?: ImportedReport | undefined;
}

export interface RepeatRequest extends Omit<CheckRequest, 'only'>, Pick<InputsRequest, 'reports' | 'context'> {
  /** Default: a new one. */
  readonly snapshot?: FolderSnapshot | undefined;
  readonly earlier: KeptRun | undefined;
  /** `change` trusts the earlier run, `user` trusts it only if the check `isRepeatable`, and `afresh` never does. */
  readonly occasion: 'change' | 'user' | 'afresh';
}

/** A run on the whole project, parts of which may come from an earlier one. */
export interface CurrentRun extends Run {
  readonly inputs: Inputs;
}

/** Gives what a run on the whole project would find now, and checks only what can have changed. Never rejects. */
export async function askAgain(check: ProjectCheck, request: RepeatRequest): Promise<CurrentRun> {
  const { root, earlier, occasion } = request;
  const listing = { ...request, snapshot: request.snapshot ?? (await FolderSnapshot.take(root)) };
  const { configText, ...before } = await inputsOf(check, listing, earlier?.inputs);
  const isTrusted = occasion === 'change' || (occasion === 'user' && isRepeatable(check.declaration));
  const changes = earlier && isTrusted ? changesBetween(earlier.inputs, before) : undefined;
  if (earlier?.report && changes && isNothing(changes))
    return { ...runOf(check, earlier.report, before), inputs: before };

  const hasSameConfig = earlier?.report && changes?.others.length === 0 && !changes.hasOtherSetup;
  const hasSameNames = changes?.sources.every(
    (file) => file in before.sources && earlier && file in earlier.inputs.sources,
  );
  const isPartly = hasSameConfig && { file: true, names: hasSameNames, project: false }[before.reach.dependsOn];
  const askAboutAll = (): Promise<Run> => ask(check, { ...request, ownCache: isPartly ? 'keep' : 'reset' });
  const [run, dependsOn] = await Promise.all([
    isPartly ? askAboutFiles(check, request, earlier, before).then((part) => part ?? askAboutAll()) : askAboutAll(),
    hasSameConfig ? before.reach.dependsOn : dependenceOf(check, request, configText),
  ]);
  if (request.signal.aborted) return { ...run, inputs: before };

  const isCustom = builtInToolOf(check.declaration) === undefined;
  const reported = run.report?.files.map(({ path }) => path) ?? before.reach.reported;
  // A finding in a header, say, comes from checking other files.
  const reachesOut = isCustom && reported.some((file) => !covers(check.declaration, pathFrom(root, file)));
  const reach: Reach = {
    dependsOn: reachesOut ? 'project' : dependsOn,
    endings: run.report?.checkedEndings ?? before.reach.endings,
    reported,
    read: run.verdict === 'complete' ? filesReadBy(check, request, listing.snapshot) : undefined,
    outputs: before.reach.outputs,
  };
  // The run may have shown that more files matter, so the inputs at its start are listed again.
  const start = await inputsOf(check, listing, { ...before, reach }, true);
  const end = await inputsOf(check, { ...request, snapshot: await FolderSnapshot.take(root) }, start);
  const kind = { isByUser: occasion !== 'change', isCustom };
  return { ...run, inputs: seenByRun(earlier?.inputs, { ...start, setup: before.setup }, end, kind) };
}

export function keptOf({ inputs, report, verdict }: CurrentRun): KeptRun {
  return { inputs, report: verdict === 'failed' ? undefined : report };
}

function runOf(check: ProjectCheck, report: ImportedReport, { sources }: Inputs): Run {
  const stamps = Object.entries(sources).map(([file, version]) => [file, stampOf(version)] as const);
  return runWithReport(check, new Map(stamps), report);
}

/** Undefined if only a run on the whole project can tell. */
async function askAboutFiles(
  check: ProjectCheck,
  request: RepeatRequest,
  earlier: KeptRun,
  now: Inputs,
): Promise<Run | undefined> {
  const { declaration } = check;
  const changed = changesBetween(earlier.inputs, now).sources;
  const present = changed.filter((file) => file in now.sources);
  const isTogether = commandOnFiles(declaration) !== undefined;
  const limit = isTogether ? Math.max(MAX_NAMED_FILES, Object.keys(now.sources).length / 2) : MAX_SINGLE_FILES;
  if (!(isTogether || checksOneFile(declaration)) || present.length > limit) return undefined;
  if (!earlier.report || !isAboutFiles(earlier.report)) return undefined;

  const reports: ImportedReport[] = [];
  for (const only of isTogether && present.length > 0 ? [present] : present.map((file) => [file])) {
    const texts = new Map([...(request.texts ?? [])].filter(([file]) => only.includes(file)));
    const { report, verdict } = await ask(check, { ...request, only, texts });
    const asked = new Set(only);
    if (!report || verdict === 'failed' || !isAboutFiles(report) || report.files.some(({ path }) => !asked.has(path)))
      return undefined;
    reports.push(report);
  }
  const merged = mergeReports(earlier.report, reports, changed, (file) => pathFrom(request.root, file));
  return runOf(check, merged, now);
}

async function dependenceOf(check: ProjectCheck, request: RepeatRequest, configText: string): Promise<Dependence> {
  const { declaration, missing } = check;
  const { command, env = {} } = declaration;
  const { dependsOn } = assumedReachOf(check);
  const ofProject = builtInToolOf(declaration)?.dependenceOf;
  if (dependsOn === 'project' || missing !== undefined || !ofProject) return dependsOn;
  const exitCodeOf = probingIn(resolve(request.root, declaration.cwd ?? ''), request);
  return ofProject({ command: [command].flat(), env, configText, exitCodeOf });
}

/** In the snapshot's spelling where it has the file. Installed packages have a version of their own. */
function filesReadBy({ declaration }: ProjectCheck, request: RepeatRequest, snapshot: FolderSnapshot) {
  const cache = request.cache ?? cacheFolderOf(resolve(request.root, declaration.cwd ?? ''));
  const textOf = (name: string): string => readToolConfig(join(cache, name), Infinity);
  // A run on other texts has another cache.
  const read = request.texts?.size
    ? undefined
    : builtInToolOf(declaration)?.filesRead?.([declaration.command].flat(), textOf);
  if (!read) return undefined;
  const spellings = new Map(snapshot.paths.map((path) => [path.toLowerCase(), path]));
  const root = realPathOf(snapshot.root);
  return read.flatMap((written) => {
    const file = resolve(cache, written);
    const path = spellings.get(pathFrom(root, file).toLowerCase());
    return isInstalled(file) ? [] : path === undefined ? file : snapshot.fileAt(path);
  });
}
