import { indexesOf, linesBefore, noiseLines, seek, withoutFindings, type Layout, type LayoutMatch } from '../layout';
import { findingOf } from './failedTest';
import { readTraceback } from './stackTraces';

const DOUBLE_RULE = /^={70}$/;
const RULE = /^-{70}$/;
const HEADING = /^(?:FAIL|ERROR|UNEXPECTED SUCCESS): (.+)/;
const TOTAL = /^Ran \d+ tests? in \d/;
const VERDICT = /^(?:OK|FAILED)(?: \(|$)/;
/** From the `warnings` module, perhaps after the dots of other tests. */
const WARNING = /\.py:\d+: \w*Warning: /;

export const unittest: Layout = (lines) => {
  const starts = indexesOf(lines, DOUBLE_RULE).filter((index) => HEADING.test(lines[index + 1] ?? ''));
  const totals = indexesOf(lines, TOTAL).filter((index) => RULE.test(lines[index - 1] ?? ''));
  const failures = starts.flatMap((start, index): LayoutMatch[] => {
    const end = seek(lines, TOTAL, start, starts[index + 1]);
    const [, heading = '', ...rest] = lines.slice(start, end);
    const isSuccess = heading.startsWith('UNEXPECTED');
    // The first line of the test's docstring may come before the rule.
    const rule = rest.slice(0, 2).findIndex((line) => RULE.test(line));
    if (rule < 0 && !isSuccess) return [];
    const body = linesBefore(rest.slice(rule + 1), /^Std(?:out|err):$/).filter((line) => !RULE.test(line));
    const trace = isSuccess ? { detail: ['Unexpected success'], frames: [] } : readTraceback(body);
    return [{ start, end, findings: [findingOf('unittest', { name: nameOf(heading), ...trace })] }];
  });
  const rest = totals.flatMap((total, index) => [
    ...noiseLines(lines, WARNING, totals[index - 1] ?? 0, total),
    withoutFindings(total, total + (VERDICT.test(lines[total + 2] ?? '') ? 3 : 1)),
  ]);
  return [...failures, ...rest];
};

/** Before Python 3.11, the brackets held only the class. A subtest's values follow them. */
function nameOf(heading: string): string {
  const title = HEADING.exec(heading)?.[1] ?? '';
  const [whole, method, owner = ''] = /^(\S+) \(([\w.]+)\)/.exec(title) ?? [];
  if (whole === undefined || method === undefined) return title;
  if (owner.includes('._FailedTest')) return method;
  return (owner.endsWith(`.${method}`) ? owner : `${owner}.${method}`) + title.slice(whole.length);
}
