import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { DEFAULT_CHECK_SECONDS, type CheckDeclaration } from '../../core/declarations/reportSchema';
import { findingCountOf, type Doubts, type ImportedReport } from '../../core/tools/importedReport';
import { failureOfExit } from '../../core/tools/reading/exitCodes';
import { adviceOnUnread } from '../../core/tools/reading/refusals';
import { oneLine } from '../../core/text/wording';
import { decodeReport } from '../reports/decodeReport';
import type { ImportRequest } from '../reports/protocol';
import { runProcess, type Finished, type Run } from './process';

export interface CheckRun extends Pick<Run, 'file' | 'signal' | 'onOutput'> {
  /** The workspace folder. */
  readonly root: string;
  readonly read: (source: ImportRequest['source'], base: string) => Promise<ImportedReport>;
}

/** The file that a check writes, if it names one. */
export function reportFileOf({ cwd = '', report }: CheckDeclaration, root: string): string | undefined {
  return report === undefined ? undefined : resolve(root, cwd, report);
}

/** Runs a check and reads what it found. Rejects with the reason if it failed, as opposed to finding problems. */
export async function runCheck(check: CheckDeclaration, { root, read, ...run }: CheckRun): Promise<ImportedReport> {
  const { id, command, timeout: seconds = DEFAULT_CHECK_SECONDS } = check;
  const cwd = resolve(root, check.cwd ?? '');
  if (!(await stat(cwd).catch(() => undefined))?.isDirectory()) throw new Error(`Its folder ${cwd} does not exist.`);
  const file = reportFileOf(check, root);
  const stampOf = async (path: string): Promise<bigint | undefined> =>
    (await stat(path, { bigint: true }).catch(() => undefined))?.ctimeNs;
  const stampBefore = file === undefined ? undefined : await stampOf(file);

  const finished = await runProcess({ ...run, command, cwd, seconds, root, files: check.files, env: check.env });
  if (file !== undefined) {
    const stamp = await stampOf(file);
    if (stamp === undefined || stamp === stampBefore) throw failureOf(finished, `without writing ${check.report}`);
    return judged(await read({ file }, cwd), finished);
  }

  const { stdout: output, stderr: errorOutput, exitCode } = finished;
  const report = await read({ name: id, output, errorOutput, command, exitCode }, cwd);
  if (findingCountOf(report) === 0 && exitCode !== 0)
    throw failureOf(finished, 'and reported no problem that can be read', report.doubts);
  return judged(report, finished);
}

/** Adds what only the exit code shows. */
function judged(report: ImportedReport, finished: Finished): ImportedReport {
  if (finished.exitCode === 0 || report.doubts?.failures.length) return report;
  const findings = [...report.files.flatMap((file) => file.findings), ...report.unresolved];
  const failure = failureOfExit(
    finished.exitCode,
    findings.map(({ attributes }) => attributes),
  );
  if (failure === undefined) return report;
  if (findings.length === 0) throw failureOf(finished, 'and reported no problem');
  return { ...report, doubts: { unreadCount: 0, unread: [], ...report.doubts, failures: [failure] } };
}

/** Whole lines where there are any, so that no character is cut in two. */
function lastLinesOf(output: Buffer): Buffer {
  const end = output.subarray(-4096);
  const start = end.length < output.length ? end.subarray(0, 2048).indexOf('\n') + 1 : 0;
  return end.subarray(start);
}

function failureOf({ exitCode, stdout, stderr }: Finished, what: string, doubts?: Doubts): Error {
  const said = decodeReport(lastLinesOf(stderr.length > 0 ? stderr : stdout), 'utf8');
  const tail = oneLine(stripVTControlCharacters(said.slice(-300)));
  const [failure = tail] = doubts?.failures ?? [];
  const lastWords = tail.includes(failure) ? tail : failure;
  const advice = doubts ? adviceOnUnread(doubts.unreadCount, doubts.unread) : '';
  return new Error(`It ended with code ${exitCode} ${what}.${advice}${lastWords && ` It said: ${lastWords}`}`);
}
