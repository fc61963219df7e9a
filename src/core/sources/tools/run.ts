import { counted, formatNumber, listed, oneLine } from '../../model/text/wording';
import { caveatsOf, textOfCaveat, type Caveat } from './caveats';
import { findingCountOf, type ImportedReport } from './importedReport';
import { isDetectedFormatter, nameOfCheck, type ProjectCheck } from './projectCheck';

/** A run that stopped early has correct findings, but not all. Those of a failed run may be wrong. */
export type RunStatus = 'complete' | 'stoppedEarly' | 'failed';

/** For each file that a tool was given, by absolute path, a text that changes whenever the file does. */
export type Versions = ReadonlyMap<string, string>;

/** Whole texts by absolute path. A byte-order mark is included as U+FEFF. */
export type TextsByPath = ReadonlyMap<string, string>;

/** The result of running a check once. */
export interface Run {
  readonly check: ProjectCheck;
  readonly versions: Versions;
  readonly verdict: RunStatus;
  readonly report?: ImportedReport | undefined;
  /** Why the run is not complete. */
  readonly caveats: readonly Caveat[];
}

export function runWithReport(check: ProjectCheck, versions: Versions, report: ImportedReport): Run {
  const caveats = [...caveatsOf(nameOfCheck(check), report.doubts), ...stopCaveatsOf(check, report)];
  const gaps = caveats.filter(({ isNote }) => !isNote);
  const verdict = gaps.length === 0 ? 'complete' : gaps.every(({ isStop }) => isStop) ? 'stoppedEarly' : 'failed';
  return { check, versions, verdict, report, caveats: softenedForFormatter(check, caveats) };
}

export function failedRun(check: ProjectCheck, versions: Versions, caveat: Caveat): Run {
  return { check, versions, verdict: 'failed', caveats: softenedForFormatter(check, [caveat]) };
}

function softenedForFormatter(check: ProjectCheck, caveats: readonly Caveat[]): readonly Caveat[] {
  return isDetectedFormatter(check) ? caveats.map((caveat) => ({ ...caveat, severity: 'info' })) : caveats;
}

function stopCaveatsOf(check: ProjectCheck, { doubts }: ImportedReport): Caveat[] {
  return (doubts?.stops ?? []).map(({ tool, reason, files }) => ({
    severity: 'error',
    isStop: true,
    message: `${subjectOf(check, tool)}. ${reason}`,
    ...(files.length > 0 && { files }),
  }));
}

/** "tsc stopped early in packages/web" */
function subjectOf(check: ProjectCheck, tool: string | undefined): string {
  const { id, cwd } = check.declaration;
  if (tool === undefined) return `${nameOfCheck(check)} stopped early`;
  if (check.evidence === undefined && id !== tool) return `${tool} stopped early in the check "${id}"`;
  return `${tool} stopped early${cwd && cwd !== '.' ? ` in ${cwd}` : ''}`;
}

/**
 * One message about some runs. It says "no problems" only for complete runs.
 * @param hidden how many of the findings are not shown, and why
 */
export function summaryOfRuns(runs: readonly Run[], hidden = { count: 0, by: '' }): string {
  const countOf = ({ report }: Run): number => (report ? findingCountOf(report) : 0);
  const conclusive = runs.filter((run) => countOf(run) > 0 || run.verdict === 'complete');
  const total = conclusive.reduce((sum, run) => sum + countOf(run), 0);
  const titles = [...new Set(conclusive.map(({ check }) => check.title))];
  const [only] = conclusive;
  const who = only && conclusive.length === 1 ? nameOfCheck(only.check) : listed(titles);
  const split =
    hidden.count > 0 && hidden.count <= total ? `: ${formatNumber(total - hidden.count)} shown, ${hidden.by}` : '';
  const found = only ? [`${who} found ${total > 0 ? counted(total, 'problem') : 'no problems'}${split}.`] : [];
  const [first, second, ...others] = runs.flatMap(({ caveats }) => caveats.map(textOfCaveat));
  const told = [first, second].flatMap((message) => (message ? oneLine(message.replace(/\n.*/s, ''), 400) : []));
  const more = others.length > 0 ? [`The Problems view has ${counted(others.length, 'more such notice')}.`] : [];
  return [...found, ...told, ...more].join(' ');
}
