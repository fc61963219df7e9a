import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { DEFAULT_CHECK_SECONDS, type CheckDeclaration } from '../../core/declarations/reportSchema';
import { findingCountOf, LOG_FORMAT, type ImportedReport } from '../../core/reports/importedReport';
import { nextDocumentStart } from '../../core/reports/reading/documentStarts';
import { oneLine } from '../../core/text/wording';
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

  const finished = await runProcess({ ...run, command, cwd, seconds });
  if (file !== undefined) {
    const stamp = await stampOf(file);
    if (stamp === undefined || stamp === stampBefore) throw failureOf(finished, `without writing ${check.report}`);
    return read({ file }, cwd);
  }

  const report = await readOutput(finished, (output) => read({ name: id, output }, cwd));
  if (findingCountOf(report) === 0 && finished.exitCode !== 0)
    throw failureOf(finished, 'and reported no problem that can be read');
  return report;
}

/** A report on one stream must not be mixed with the warnings on the other, while a log may be on either or both. */
async function readOutput(
  { stdout, stderr, exitCode }: Finished,
  read: (output: Buffer) => Promise<ImportedReport>,
): Promise<ImportedReport> {
  const both = (): Promise<ImportedReport> => read(joined(stdout, stderr));
  if (stdout.length === 0 || stderr.length === 0 || isPlainLog(stdout)) return both();
  let report: ImportedReport;
  try {
    report = await read(stdout);
  } catch (error) {
    // What cannot be read alone may be half of a log, whose findings are in the other half.
    const whole = await both().catch(() => undefined);
    if (whole && findingCountOf(whole) > 0) return whole;
    throw error;
  }
  if (report.format === LOG_FORMAT) return both();
  return findingCountOf(report) === 0 && exitCode !== 0 ? read(stderr) : report;
}

/** Without reading it. Output in UTF-16 has zero bytes, and may be anything. */
function isPlainLog(output: Buffer): boolean {
  return !output.includes(0) && !nextDocumentStart(output.toString().replace(/^\ufeff/, ''));
}

function joined(first: Buffer, second: Buffer): Buffer {
  return first.length > 0 && second.length > 0
    ? Buffer.concat([first, Buffer.from('\n'), second])
    : Buffer.concat([first, second]);
}

function failureOf({ exitCode, stdout, stderr }: Finished, what: string): Error {
  const lastWords = oneLine(stripVTControlCharacters((stderr.length > 0 ? stderr : stdout).subarray(-300).toString()));
  return new Error(`It ended with code ${exitCode} ${what}.${lastWords && ` It said: ${lastWords}`}`);
}
