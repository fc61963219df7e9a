import { counted, listed, oneLine } from '../text/wording';
import { textOfCaveat } from './caveats';
import { findingCountOf } from './importedReport';
import { nameOfCheck } from './projectCheck';
import type { Run } from './run';

/** One message about some runs. It says "no problems" only for complete runs. */
export function summaryOf(runs: readonly Run[]): string {
  const countOf = ({ report }: Run): number => (report ? findingCountOf(report) : 0);
  const conclusive = runs.filter((run) => countOf(run) > 0 || run.verdict === 'complete');
  const total = conclusive.reduce((sum, run) => sum + countOf(run), 0);
  const titles = [...new Set(conclusive.map(({ check }) => check.title))];
  const [only] = conclusive;
  const who = only && conclusive.length === 1 ? nameOfCheck(only.check) : listed(titles);
  const found = only ? [`${who} found ${total > 0 ? counted(total, 'problem') : 'no problems'}.`] : [];
  const [first, second, ...others] = runs.flatMap(({ caveats }) => caveats.map(textOfCaveat));
  const told = [first, second].flatMap((message) => (message ? oneLine(message.replace(/\n.*/s, ''), 400) : []));
  const more = others.length > 0 ? [`The Problems view has ${counted(others.length, 'more such notice')}.`] : [];
  return [...found, ...told, ...more].join(' ');
}
