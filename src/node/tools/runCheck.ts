import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { DEFAULT_CHECK_SECONDS, type CheckDeclaration } from '../../core/declarations/checkSchema';
import { decode, encode } from '../../core/model/text/charset';
import { oneLine } from '../../core/model/text/wording';
import { adviceOnEncoding } from '../../core/sources/tools/caveats';
import { usesVariable } from '../../core/sources/tools/checkCommand';
import {
  findingCountOf,
  LOG_FORMAT,
  withDoubts,
  type Doubts,
  type ImportedReport,
} from '../../core/sources/tools/importedReport';
import { failureOfExit, isCleanExit } from '../../core/sources/tools/reading/exitCodes';
import { adviceOnUnread } from '../../core/sources/tools/reading/reportErrors';
import { resolveCheck, runsBuiltInTool } from '../../core/sources/tools/resolveCheck';
import type { TextsByPath } from '../../core/sources/tools/run';
import type { CommandContext } from '../../core/sources/tools/tool';
import type { ReadRequest } from '../reports/protocol';
import { reportCharsetOf } from '../reports/reportEncoding';
import { inputFilesOf, type InputFiles } from './inputFiles';
import { prepareCommand } from './prepareCommand';
import { runProcess, type Finished, type ProcessRun } from './process';
import type { ProjectCopy } from './projectCopy';

export interface CheckRun extends Pick<ProcessRun, 'file' | 'interpreter' | 'signal' | 'onOutput' | 'cache'> {
  /** The workspace folder. */
  readonly root: string;
  /** Default: all the files that the check covers. */
  readonly given?: InputFiles;
  /** Where to run instead of the project, and the texts that differ there. */
  readonly copy?: ProjectCopy | undefined;
  readonly texts?: TextsByPath | undefined;
  readonly ownCache?: CommandContext['ownCache'];
  /** `files.encoding`. */
  readonly encoding?: string;
  readonly onStart?: (command: ProcessRun['command']) => void;
  readonly read: (request: ReadRequest) => Promise<ImportedReport>;
}

/** A command that has ended, with the charset of its last words. */
type Ended = Finished & { readonly charset: string };

/** The file that a check writes, if it names one. */
export function reportFileOf({ cwd = '', report }: CheckDeclaration, root: string): string | undefined {
  return report === undefined ? undefined : resolve(root, cwd, report);
}

/** Undefined if the check leaves it to `files.encoding`. */
export function encodingOfCheck(check: CheckDeclaration): string | undefined {
  return check.encoding ?? (runsBuiltInTool(check) ? 'utf8' : undefined);
}

/** Runs a check once and reads what it found. Rejects with the reason if that gives no result. */
export async function runCheck(written: CheckDeclaration, { read, ...run }: CheckRun): Promise<ImportedReport> {
  const check = resolveCheck(written);
  const { id, problemMatcher, exitCodes } = check;
  const cwd = resolve(run.root, check.cwd ?? '');
  if (!(await stat(cwd).catch(() => undefined))?.isDirectory()) throw new Error(`Its folder ${cwd} does not exist.`);
  const { paths, ignoredFolders } = run.given ?? (await inputFilesOf(check, run.root, run.signal));
  if (usesVariable(check.command, 'files') && paths.length === 0)
    return { format: LOG_FORMAT, files: [], unresolved: [] };
  const file = reportFileOf(check, run.root);
  const stampOf = async (path: string): Promise<bigint | undefined> =>
    (await stat(path, { bigint: true }).catch(() => undefined))?.ctimeNs;
  const stampBefore = file === undefined ? undefined : await stampOf(file);

  const finished = await runCommand(check, run, { paths, ignoredFolders });
  const exitCode = isCleanExit(finished.exitCode, exitCodes) ? 0 : finished.exitCode;
  const reportEncoding = encodingOfCheck(check);
  const request = { base: cwd, problemMatcher, reportEncoding, texts: run.texts, run: { check, exitCode } };
  if (file !== undefined) {
    const stamp = await stampOf(file);
    if (stamp === undefined || stamp === stampBefore) throw failureOf(finished, `without writing ${check.report}`);
    return withExitFailure(await read({ ...request, source: { file } }), finished, check);
  }

  const source = { name: id, output: finished.stdout, errorOutput: finished.stderr, command: check.command, exitCode };
  const report = await read({ ...request, source });
  if (findingCountOf(report) === 0 && !report.ignoredCount && exitCode !== 0)
    throw failureOf(finished, 'and reported no problem that can be read', report.doubts);
  return withExitFailure(report, finished, check);
}

/** @param check with all that the catalog adds */
export async function runCommand(
  check: CheckDeclaration,
  run: Omit<CheckRun, 'read'>,
  { paths, ignoredFolders }: InputFiles,
): Promise<Ended> {
  const { cwd = '', timeout: seconds = DEFAULT_CHECK_SECONDS } = check;
  const { command, env: declared } = await prepareCommand(check, run, ignoredFolders);
  // On Windows, Python writes to a pipe in the system's code page unless it is told otherwise.
  const env =
    check.encoding === undefined && runsBuiltInTool(check) ? { PYTHONIOENCODING: 'utf8', ...declared } : declared;
  run.onStart?.(command);
  const finished = await runProcess({ ...run, command, env, cwd: resolve(run.root, cwd), seconds, files: paths });
  const said = finished.stderr.length > 0 ? finished.stderr : finished.stdout;
  const charset = reportCharsetOf(said, { reportEncoding: encodingOfCheck(check), encoding: run.encoding });
  // The copy's paths are replaced in UTF-8. The byte-order mark then overrules the check's `encoding`.
  const inUtf8 = (output: Buffer): Buffer =>
    check.encoding && output.length > 0 ? encode(decode(output, check.encoding), 'utf8', true) : output;
  const restore = (output: Buffer): Buffer => run.copy?.restore(inUtf8(output)) ?? output;
  return { ...finished, stdout: restore(finished.stdout), stderr: restore(finished.stderr), charset };
}

/** Adds a failure that only the exit code shows, and throws if there are no findings either. */
function withExitFailure(report: ImportedReport, finished: Ended, { exitCodes }: CheckDeclaration): ImportedReport {
  if (report.doubts?.failures.length) return report;
  const findings = [...report.files.flatMap((file) => file.findings), ...report.unresolved];
  const failure = failureOfExit(
    finished.exitCode,
    findings.map(({ attributes }) => attributes),
    exitCodes,
  );
  if (failure === undefined) return report;
  if (findings.length === 0) throw failureOf(finished, 'and reported no problem');
  return withDoubts(report, { failures: [failure] });
}

/** Whole lines where there are any, so that no character is cut in two. */
function lastLinesOf(output: Buffer): Buffer {
  const end = output.subarray(-4096);
  const start = end.length < output.length ? end.subarray(0, 2048).indexOf('\n') + 1 : 0;
  return end.subarray(start);
}

export function failureOf({ exitCode, stdout, stderr, charset }: Ended, what: string, doubts?: Doubts): Error {
  const said = lastLinesOf(stderr.length > 0 ? stderr : stdout);
  const tail = oneLine(stripVTControlCharacters(decode(said, charset).slice(-300)));
  const [failure = tail] = doubts?.failures ?? [];
  const lastWords = tail.includes(failure) ? tail : failure;
  const advice = doubts ? adviceOnUnread(doubts.unreadCount, doubts.unread) : '';
  const onEncoding = doubts?.misreadAs ? ` ${adviceOnEncoding(doubts.misreadAs)}` : '';
  const reasons = (doubts?.stops ?? []).map(({ reason }) => `${reason} `).join('');
  return new Error(
    `${reasons}It ended with code ${exitCode} ${what}.${advice}${onEncoding}${lastWords && ` It said: ${lastWords}`}`,
  );
}
