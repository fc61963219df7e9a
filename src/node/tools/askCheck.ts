import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { listOf } from '../../core/collections';
import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import type { ToolSandbox } from '../../core/fixes/toolSandbox';
import { withTriedFixes } from '../../core/fixes/triedFixes';
import { toolWithId } from '../../core/sources/tools/catalog';
import { notInstalled } from '../../core/sources/tools/caveats';
import { usesVariable } from '../../core/sources/tools/checkCommand';
import { withDoubts, type ImportedReport, type ReportedFile } from '../../core/sources/tools/importedReport';
import { nameOfCheck, type ProjectCheck } from '../../core/sources/tools/projectCheck';
import {
  builtInToolOf,
  commandForFiles,
  commandOnFiles,
  covers,
  resolveCheck,
} from '../../core/sources/tools/resolveCheck';
import { failedRun, runWithReport, type Run, type TextsByPath, type Versions } from '../../core/sources/tools/run';
import { messageOf } from '../../core/unknownValues';
import { pathFrom } from '../paths';
import { inputFilesOf, versionsOf, type InputFiles } from './inputFiles';
import { inProjectCopy } from './projectCopy';
import { failureOf, runCheck, runCommand, type CheckRun } from './runCheck';

const MAX_TRIES = 3;
const KEPT_CHANGING = 'A file kept changing while it ran, so the findings there may be misplaced, and have no fixes.';

export interface CheckRequest extends Omit<CheckRun, 'file' | 'given' | 'copy' | 'texts'> {
  /** The files to check, if not the whole project. Only a check with `commandOnFiles` takes several. */
  readonly only?: readonly string[] | undefined;
  /** What to check in place of some files, if the check `canRunInCopy`. */
  readonly texts?: TextsByPath | undefined;
}

/** Runs a check, and never rejects. */
export async function ask(check: ProjectCheck, question: CheckRequest): Promise<Run> {
  return withTriedFixes(await askUntilSettled(check, question), sandboxFor(check, question));
}

/** What fixing needs of a check that `canRunInCopy`. */
export function sandboxFor(check: ProjectCheck, question: CheckRequest): ToolSandbox {
  const { declaration } = check;
  const isSingly = commandForFiles(declaration) !== undefined;
  return {
    title: check.title,
    check: resolveCheck(declaration),
    covers: (file) => isKnownToRead(declaration, question.root, file),
    ask: (texts) =>
      askUntilSettled(check, {
        ...question,
        onOutput: undefined,
        texts,
        only: isSingly ? [...texts.keys()] : undefined,
      }),
    fix: (texts, options) => runFixer(declaration, { ...question, onOutput: undefined }, texts, options),
  };
}

/** A check without `files` does not read every file. Given one of another language, a formatter could ruin it. */
function isKnownToRead(check: CheckDeclaration, root: string, file: string): boolean {
  const fromCwd = pathFrom(resolve(root, check.cwd ?? ''), file);
  if (check.files)
    return covers(check, pathFrom(root, file)) && (!fromCwd.startsWith('../') || !commandForFiles(check));
  const builtIn = toolWithId(resolveCheck(check).tool)?.declaration;
  return builtIn !== undefined && !fromCwd.startsWith('../') && covers(builtIn, fromCwd);
}

/** Runs again if a file with findings changed during the run, since the tool may have read either text. */
async function askUntilSettled(check: ProjectCheck, question: CheckRequest): Promise<Run> {
  let versions: Versions = new Map();
  if (check.missing !== undefined) return failedRun(check, versions, notInstalled(check));
  const { root, only, signal, texts = new Map<string, string>() } = question;
  const { cwd = '', command, fileCommand = command } = check.declaration;
  const forFiles = only && commandOnFiles(check.declaration);
  const declaration = { ...check.declaration, command: forFiles ?? (only ? fileCommand : command) };
  let earlier: ImportedReport | undefined;
  try {
    for (let tries = 1; ; tries++) {
      const isWhole = !only || (!forFiles && usesVariable(declaration.command, 'files'));
      const given = isWhole
        ? await inputFilesOf(declaration, root, signal)
        : { paths: only.map((file) => pathFrom(resolve(root, cwd), file)), ignoredFolders: [] };
      // A command that is not a built-in tool's own may read more than its `files`, such as headers.
      const read =
        isWhole && declaration.files && !builtInToolOf(declaration) ? await inputFilesOf({ cwd }, root, signal) : given;
      versions = await versionsOf(read.paths.map((path) => resolve(root, cwd, path)));
      const startedAt = Date.now();
      const run = { ...question, given, file: only?.[0] ?? '' };
      const report = await (texts.size > 0 ? runOnTexts(declaration, run, texts, isWhole) : runCheck(declaration, run));

      const changed = (await changedAmong(report, versions)).filter(({ path }) => !texts.has(path));
      // A check may write a file itself. Getting the same text and findings twice shows that they match.
      const unsure = changed.filter((file) => !earlier?.files.some((other) => isDeepStrictEqual(file, other)));
      const isSettled = unsure.length === 0 && !(await mayHaveLostFile(report, versions));
      if (isSettled || tries === MAX_TRIES)
        return runWithReport(check, versions, await withUnseen(report, unsure, versions, startedAt, root));
      earlier = report;
    }
  } catch (error) {
    return failedRun(check, versions, {
      severity: 'error',
      message: `${nameOfCheck(check)} failed. ${messageOf(error)}`,
    });
  }
}

async function runOnTexts(
  check: CheckDeclaration,
  run: CheckRun & { readonly given: InputFiles },
  texts: TextsByPath,
  isWhole: boolean,
): Promise<ImportedReport> {
  const { root, signal } = run;
  const cwd = resolve(root, check.cwd ?? '');
  // Tools that walk a project pass over links, and Go embeds no linked file.
  const { paths } = isWhole ? await inputFilesOf({ cwd }, root, signal) : run.given;
  const files = paths.map((path) => resolve(cwd, path));
  return inProjectCopy({ check, root, files, texts }, async (copy) => {
    const report = await runCheck(check, { ...run, copy, texts });
    if (!isDeepStrictEqual(await copy.read(), new Map(texts))) throw new Error('Its command changes the files itself.');
    return report;
  });
}

async function changedAmong({ files }: ImportedReport, versions: Versions): Promise<ReportedFile[]> {
  const given = files.filter(({ path }) => versions.has(path));
  const now = await versionsOf(given.map(({ path }) => path));
  return given.filter(({ path }) => now.get(path) !== versions.get(path));
}

/** The findings of a file that was deleted or renamed meanwhile have no place. */
async function mayHaveLostFile({ unresolved, doubts }: ImportedReport, versions: Versions): Promise<boolean> {
  if (unresolved.length === 0 && !doubts) return false;
  return [...(await versionsOf([...versions.keys()]))].some(([path, now]) => now === '' && versions.get(path) !== '');
}

/** Marks the files whose text may differ from what the tool saw. Files with no version are judged by their time. */
async function withUnseen(
  report: ImportedReport,
  unsure: readonly ReportedFile[],
  versions: Versions,
  startedAt: number,
  root: string,
): Promise<ImportedReport> {
  const isUnseen = async (file: ReportedFile): Promise<boolean> =>
    versions.has(file.path)
      ? unsure.includes(file)
      : ((await stat(file.path).catch(() => undefined))?.mtimeMs ?? Infinity) >= startedAt;
  const files = await Promise.all(
    report.files.map(async (file) => ((await isUnseen(file)) ? { ...file, isAsSeen: false } : file)),
  );
  if (unsure.length === 0) return { ...report, files };
  const stop = { tool: undefined, reason: KEPT_CHANGING, files: unsure.map(({ path }) => pathFrom(root, path)) };
  return withDoubts({ ...report, files }, { stops: [...(report.doubts?.stops ?? []), stop] });
}

/**
 * Runs a tool's own fixer on some texts, in a copy of the project, and returns the new texts.
 * @param options the arguments that choose what is fixed
 */
async function runFixer(
  written: CheckDeclaration,
  run: Omit<CheckRun, 'read' | 'file'>,
  texts: TextsByPath,
  options: readonly string[],
): Promise<TextsByPath> {
  const check = resolveCheck(written);
  const { root } = run;
  const cwd = resolve(root, check.cwd ?? '');
  const given = { paths: [...texts.keys()].map((file) => pathFrom(cwd, file)), ignoredFolders: [] };
  const command = check.fix?.command ?? commandForFiles(written) ?? listOf(written.command);
  const fixing = { ...check, command: withFiles(command, [...(check.fix?.options ?? []), ...options]) };
  // A command that names paths of its own, such as `src`, would write through the copy's links to them.
  const others = usesVariable(command, 'files') ? [] : (await inputFilesOf({ cwd }, root, run.signal)).paths;
  const files = others.map((path) => resolve(cwd, path));
  const { clean = [0], findings = [1], stoppedEarly = [] } = check.exitCodes ?? {};
  return inProjectCopy({ check, root, files, texts }, async (copy) => {
    const finished = await runCommand(fixing, { ...run, copy, file: '' }, given);
    if (![...clean, ...findings, ...stoppedEarly].includes(finished.exitCode))
      throw failureOf(finished, 'while fixing');
    return copy.read();
  });
}

function withFiles(command: readonly string[], options: readonly string[]): string[] {
  const words = usesVariable(command, 'files') ? command : [...command.filter((word) => word !== '.'), '${files}'];
  const at = words.findIndex((word) => usesVariable([word], 'files'));
  return words.toSpliced(words[at - 1] === '--' ? at - 1 : at, 0, ...options);
}
