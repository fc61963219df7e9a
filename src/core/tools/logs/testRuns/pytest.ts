import { groupBy } from '../../../collections';
import { placeAt } from '../../reading/writtenReport';
import type { Layout, Passage } from '../layout';
import { findingOf, type FailedTest } from './failedTest';
import { failuresIn, readFailure } from './pytestFailures';
import { blocksOf, seek } from './scanning';

/** Only pytest's own, because tests print banners too. */
const SECTION = /^=+ (?:X?FAILURES|ERRORS|X?PASSES|RERUNS|warnings summary|short test summary info) (?:\(final\) )?=+$/;
const SESSION = /^=+ test session starts =+$/;
/** With `-q`, a run has no heading of its own. */
const OPENING = /^=+ (?:test session starts|FAILURES|ERRORS|warnings summary|short test summary info) =+$/;
const TOTALS =
  /^(?:=+ )?(?:\d+ (?:x?failed|x?passed|skipped|deselected|warnings?|errors?)(?:, \d+ [a-z ]+)*|no tests ran) in \d[\d.]* ?s/;
const SUMMARY = /^=+ short test summary info =+$/;
const VERDICT = /^(?:(FAILED|ERROR)|SUBFAIL(?:ED)?(?: ?\[[^\]]*\])?(?: ?\([^)]*\))?) (\S.*)/;
/** What a run that was cut off, or told to be very quiet, may end with. */
const OWN_LINE = /^(?:FAILED |ERROR |SKIPPED |XFAIL |XPASS |E {3}|-- Docs: )|\.py:\d+: (?:in \S+|[\w.]*)$/;
const CONFTEST = /^ImportError while loading conftest '(.+)'\.$/;

export const pytest: Layout = (lines) => {
  const matches: Passage[] = [];
  for (let start = 0; start < lines.length; start++) {
    const line = lines[start] ?? '';
    if (!OPENING.test(line) && !CONFTEST.test(line)) continue;
    const { end, tests } = OPENING.test(line) ? runAt(lines, start) : conftestAt(lines, start);
    if (tests) matches.push({ start, end, findings: tests.map((test) => findingOf('pytest', test)) });
    start = end - 1;
  }
  return matches;
};

/** `tests` is absent if the lines are another program's, or are left unread to show why pytest broke. */
interface Run {
  readonly end: number;
  readonly tests?: readonly FailedTest[];
}

function runAt(lines: readonly string[], start: number): Run {
  // A test of a plug-in prints a whole run as its captured output.
  const own: string[] = [];
  let [end, depth, isCaptured] = [start, 0, false];
  for (; end < lines.length; end++) {
    const line = lines[end] ?? '';
    if (end > start && SESSION.test(line) && !isCaptured) break;
    if (line.startsWith('INTERNALERROR>') && depth === 0) return { end };
    if (end > start && SESSION.test(line)) depth++;
    if (depth === 0) own.push(line);
    if (depth === 0 && /^-+ Captured /.test(line)) isCaptured = true;
    if (depth === 0 && SECTION.test(line)) isCaptured = false;
    if (TOTALS.test(line) && depth-- === 0) return { end: end + 1, tests: testsIn(own) };
  }
  const length = lines.slice(start, end).findLastIndex((line) => OWN_LINE.test(line)) + 1;
  const isPytest = own.some((line) => SESSION.test(line) || SUMMARY.test(line) || line.startsWith('E   '));
  return isPytest && length > 0 ? { end: start + length, tests: testsIn(own.slice(0, length)) } : { end };
}

function conftestAt(lines: readonly string[], start: number): Run {
  const end = seek(lines, /^(?!E )/, seek(lines, /^E /, start));
  const path = CONFTEST.exec(lines[start] ?? '')?.[1];
  const failure = readFailure(lines.slice(start + 1, end));
  return { end, tests: [{ name: 'conftest.py', ...failure, homes: [placeAt(path, undefined)] }] };
}

function testsIn(run: readonly string[]): FailedTest[] {
  const sections = blocksOf(run, SECTION);
  const under = (title: string) =>
    sections.flatMap(({ heading, body }) => (heading.includes(`= ${title} =`) ? body : []));
  const summary = under('short test summary info').filter((line) => VERDICT.test(line));
  const listed = (isError: boolean) => summary.filter((line) => line.startsWith('ERROR') === isError).map(summarised);
  return [
    ...merged(failuresIn(under('ERRORS')), listed(true)),
    ...merged(failuresIn(under('FAILURES')), listed(false)),
  ];
}

/** `FAILED path::Class::test[a - b] - message` */
function summarised(line: string): FailedTest {
  const text = VERDICT.exec(line)?.[2] ?? '';
  const id = /^[^[]*?(?:\[.*?\])?(?= - |$)/.exec(text)?.[0] ?? text;
  const [path = '', ...names] = id.split('::');
  const detail = [text.slice(id.length + ' - '.length)];
  return { name: names.join('.') || path, detail, frames: [], homes: [placeAt(path, undefined)] };
}

/** The summary lists the same tests in the same order. It knows their files, and is all there is with `--tb=no`. */
function merged(traced: readonly FailedTest[], listed: readonly FailedTest[]): FailedTest[] {
  if (traced.length === 0) return [...listed];
  const byName = groupBy(listed.toReversed(), ({ name }) => name);
  const tests = traced.flatMap((test, index) => {
    const entry = traced.length === listed.length ? listed[index] : byName.get(test.name)?.pop();
    // A test may print what looks like the heading of another.
    if (!entry && traced.length > listed.length && listed.length > 0 && test.frames.length === 0) return [];
    return { ...test, name: test.name || (entry?.name ?? ''), homes: entry?.homes ?? [] };
  });
  const untraced = [...byName.values()].flat().slice(0, Math.max(listed.length - traced.length, 0));
  return [...tests, ...untraced];
}
