import type { Doubts } from './importedReport';
import { counted, oneLine } from '../text/wording';
import { nameOfCheck, type ProjectCheck } from './projectCheck';

/** Why the findings of a check or a report may not be all. An error means that it broke. */
export interface Caveat {
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

/** @param subject what begins the sentence, such as "ESLint" or "The report a.log" */
export function caveatsOf(subject: string, doubts: Doubts | undefined): Caveat[] {
  const { failures = [], unreadCount = 0, unread = [] } = doubts ?? {};
  const caveats = failures.map((said): Caveat => ({
    severity: 'error',
    message: `${subject} failed in a way that its findings do not explain: ${said}`,
  }));
  if (unreadCount === 0) return caveats;
  const lines = [
    `${subject}: ${counted(unreadCount, 'line was', 'lines were')} not understood, so there may be more problems.`,
    'Give it a "problemMatcher" in markers.json that reads them.',
  ].join(' ');
  const message = [lines, ...unread.map((line) => `  ${oneLine(line)}`)].join('\n');
  return [...caveats, { severity: 'warning', message }];
}

export function notInstalled(check: ProjectCheck): Caveat {
  return { severity: 'warning', message: `${nameOfCheck(check)} is configured but not installed. ${check.missing}` };
}

/** What one run of a check came to. */
export interface Outcome {
  readonly check: ProjectCheck;
  /** Absent if it gave no result. */
  readonly count: number | undefined;
  readonly caveats: readonly Caveat[];
}

/** It says "no problems" only of checks that ran well and were understood. */
export function summaryOf(outcomes: readonly Outcome[]): string {
  const telling = outcomes.filter(({ count, caveats }) => count || caveats.length === 0);
  const total = telling.reduce((sum, { count = 0 }) => sum + count, 0);
  const titles = [...new Set(telling.map(({ check }) => check.title))];
  const [only] = telling;
  const who = only && telling.length === 1 ? nameOfCheck(only.check) : new Intl.ListFormat('en').format(titles);
  const found = only ? [`${who} found ${total > 0 ? counted(total, 'problem') : 'no problems'}.`] : [];
  const [first, second, ...others] = outcomes.flatMap(({ caveats }) => caveats.map(({ message }) => message));
  const told = [first, second].flatMap((message) => (message ? oneLine(message.replace(/\n.*/s, ''), 400) : []));
  const more = others.length > 0 ? [`The Problems view has ${counted(others.length, 'more such notice')}.`] : [];
  return [...found, ...told, ...more].join(' ');
}
