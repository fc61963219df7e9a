import { counted, listed, oneLine } from '../text/wording';
import { textOfCaveat } from './caveats';
import { findingCountOf } from './importedReport';
import { nameOfCheck } from './projectCheck';
import type { Run } from './run';

/** It says "no problems" only of runs that are complete. */
export function summaryOf(runs: readonly Run[]): string {
  const countOf = ({ report }: Run): number => (report ? findingCountOf(report) : 0);
  const telling = runs.filter((run) => countOf(run) > 0 || run.verdict === 'complete');
  const total = telling.reduce((sum, run) => sum + countOf(run), 0);
  const titles = [...new Set(telling.map(({ check }) => check.title))];
  const [only] = telling;
  const who = only && telling.length === 1 ? nameOfCheck(only.check) : listed(titles);
  const found = only ? [`${who} found ${total > 0 ? counted(total, 'problem') : 'no problems'}.`] : [];
  const [first, second, ...others] = runs.flatMap(({ caveats }) => caveats.map(textOfCaveat));
  const told = [first, second].flatMap((message) => (message ? oneLine(message.replace(/\n.*/s, ''), 400) : []));
  const more = others.length > 0 ? [`The Problems view has ${counted(others.length, 'more such notice')}.`] : [];
  return [...found, ...told, ...more].join(' ');
}
