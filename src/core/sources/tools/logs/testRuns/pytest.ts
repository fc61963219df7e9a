import { groupBy } from '../../../../collections';
import { pythonFramesIn } from '../../formats/stackFrames';
import { integerOf } from '../../reading/jsonFields';
import { placeAt, type RawPlace } from '../../reading/rawReport';
import { blocksOf, linesBefore, seek, type Layout, type LayoutMatch } from '../layout';
import { findingOf, type FailedTest, type TestError } from './failedTest';
import { readTraceback } from './stackTraces';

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
  const matches: LayoutMatch[] = [];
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
  return { end, tests: [{ name: 'conftest.py', ...failure, testPlaces: [placeAt(path, undefined)] }] };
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
  return { name: names.join('.') || path, detail, frames: [], testPlaces: [placeAt(path, undefined)] };
}

/** The summary lists the same tests in the same order. It knows their files, and is all there is with `--tb=no`. */
function merged(traced: readonly FailedTest[], listed: readonly FailedTest[]): FailedTest[] {
  if (traced.length === 0) return [...listed];
  const byName = groupBy(listed.toReversed(), ({ name }) => name);
  const tests = traced.flatMap((test, index) => {
    const entry = traced.length === listed.length ? listed[index] : byName.get(test.name)?.pop();
    // A test may print what looks like the heading of another.
    if (!entry && traced.length > listed.length && listed.length > 0 && test.frames.length === 0) return [];
    return { ...test, name: test.name || (entry?.name ?? ''), testPlaces: entry?.testPlaces ?? [] };
  });
  const untraced = [...byName.values()].flat().slice(0, Math.max(listed.length - traced.length, 0));
  return [...tests, ...untraced];
}

/** A failure's heading, but not the row of spaced underscores between frames. */
const HEADING = /^_+ (?!_(?: |$)).* _+$/;
/** What the test printed, or what a plug-in adds after the last failure. */
const AFTERWARDS = /^-+ (?:Captured|generated|coverage:) .* -+$|^=+ .* =+$/;
const FRAME = /^(?![E>] )([^\s=][^=]*?):(\d+)(?::(?: in .+| [\w.]+| )?)?$/;
const ERROR_LINE = /^E(?: |$)/;
/** All that `--tb=line` says of a failure. */
const CRASH = /^((?:\/|[A-Za-z]:[\\/]).*?):(\d+): (.*)/;

/** The tests in the section FAILURES or ERRORS, in any style of traceback. */
function failuresIn(section: readonly string[]): FailedTest[] {
  const blocks = blocksOf(section, HEADING);
  if (blocks.length > 0) {
    return blocks.map(({ heading, body }) => ({
      name: heading.slice(heading.indexOf(' ') + 1, heading.lastIndexOf(' ')),
      ...readFailure(linesBefore(body, AFTERWARDS)),
    }));
  }
  return section.flatMap((line) => {
    const [, path, number, said = ''] = CRASH.exec(line) ?? [];
    return path === undefined ? [] : [{ name: '', detail: [said], frames: [placeAt(path, integerOf(number))] }];
  });
}

function readFailure(body: readonly string[]): TestError {
  const last = body.findLastIndex((line) => ERROR_LINE.test(line));
  const frames = body.flatMap(frameOf).reverse();
  if (last < 0) {
    const native = readTraceback(body);
    if (native.frames.length > 0) return native;
    // A doctest quotes its numbered lines before it says what was wrong.
    return { detail: body.filter((line) => !FRAME.test(line) && !/^\d{3,} /.test(line)), frames };
  }
  const first = body.findLastIndex((line, index) => index < last && !ERROR_LINE.test(line)) + 1;
  const detail = body.slice(first, last + 1).map((line) => line.slice(1));
  if (!/^\s*(?:Syntax|Indentation|Tab)Error: /.test(detail.at(-1) ?? '')) return { detail, frames };
  return { detail: detail.slice(-1), frames: [...pythonFramesIn(detail.join('\n')), ...frames] };
}

function frameOf(line: string): RawPlace[] {
  const [, path, number] = FRAME.exec(line) ?? [];
  return path?.includes('.') ? [placeAt(path, integerOf(number))] : [];
}
