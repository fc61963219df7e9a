import { nodeFrameOf } from '../../formats/stackFrames';
import type { RawPlace } from '../../reading/rawReport';
import { blocksOf, indexesOf, linesBefore, seek, type Layout, type LayoutMatch } from '../layout';
import { findingOf, labelledFile, type FailedTest, type TestError } from './failedTest';

const BANNER = /^ (?:RUN|DEV) +v\d\S* (.+)/;
const FAILURES = /^⎯+ Failed (?:Suites|Tests) \d+ ⎯+$/;
const UNHANDLED = /^⎯+ (Unhandled Rejection|Uncaught Exception|Unhandled Error) ⎯+$/;
const RULE = /^⎯{2}/;
const COUNTER = /^⎯+\[\d+\/\d+\]⎯+$/;
const HEADING = /^ FAIL +(?:\|[^|]*\| +)?(\S.*)/;
const FRAME = /^ ❯ (.+:\d+:\d+)$/;
const TOTALS = /^ Test Files {2}/;
const CONSOLE = /^std(?:out|err) \| /;
const PROGRESS = /^ +[❯✓×↓→] /;
/** On GitHub, each failure is printed once more as a workflow command. */
const ANNOTATION = /^::error file=[^,]*,title=([^,]*),/;

export const vitest: Layout = (lines) => {
  const matches: LayoutMatch[] = [];
  const titles = new Set<string>();
  let bases: string[] = [];
  let isRunning = false;
  for (let start = 0, end = 1; start < lines.length; start = end++) {
    const line = lines[start] ?? '';
    const [, root] = BANNER.exec(line) ?? [];
    const [, kind] = UNHANDLED.exec(line) ?? [];
    let tests: FailedTest[] = [];
    if (root !== undefined) {
      [bases, isRunning] = [[root], true];
      titles.clear();
    } else if (TOTALS.test(line)) {
      isRunning = false;
    } else if (kind) {
      end = seek(lines, RULE, end);
      tests = [{ name: kind, ...readFailure(lines.slice(start + 1, end)) }];
      titles.add('Unhandled error');
    } else if (FAILURES.test(line)) {
      end = seek(lines, /^⎯+ |^ Test Files {2}/, end);
      tests = testsIn(lines.slice(start + 1, end), titles);
    } else if (isRunning && CONSOLE.test(line)) {
      end = seek(lines, /^$/, end);
    } else if (!(isRunning && PROGRESS.test(line)) && !titles.has(annotatedTitleOf(line) ?? '')) {
      continue;
    }
    matches.push({ start, end, findings: tests.map((test) => findingOf('vitest', within(bases, test))) });
  }
  return matches;
};

/** Tests with the same error are listed together above it, and a test with several errors is listed for each. */
function testsIn(section: readonly string[], titles: Set<string>): FailedTest[] {
  const earlier = new Set<string>();
  return [-1, ...indexesOf(section, COUNTER)].flatMap((counter, index, counters) => {
    const blocks = blocksOf(section.slice(counter + 1, counters[index + 1]), HEADING);
    const failure = readFailure(blocks.at(-1)?.body ?? []);
    const own = blocks.map(({ heading }) => HEADING.exec(heading)?.[1] ?? '').filter((title) => !earlier.has(title));
    return own.map((title) => {
      const [file = '', ...names] = title.replace(/ \[ [^[]* \]$/, '').split(' > ');
      earlier.add(title);
      titles.add([file, ...names].join(' > '));
      return { name: names.join(' > ') || file, ...failure, testPlaces: labelledFile(file) };
    });
  });
}

function readFailure(body: readonly string[]): TestError {
  const frames = body.flatMap((line) => {
    const text = FRAME.exec(line)?.[1] ?? '';
    // A function's name may come first, with no brackets around the path.
    const space = text.indexOf(' ');
    return nodeFrameOf(/[\\/]/.test(text.slice(0, space + 1)) ? text : text.slice(space + 1));
  });
  return { detail: linesBefore(body, FRAME), frames };
}

function annotatedTitleOf(line: string): string | undefined {
  return ANNOTATION.exec(line)?.[1]
    ?.replace(/^\[[^\]]*\] /, '')
    .replace(/%(?:2C|3A|25)/g, decodeURIComponent);
}

/** Paths start at the root in the banner, which tells the packages of one log apart. */
function within(bases: readonly string[], test: FailedTest): FailedTest {
  const based = (place: RawPlace): RawPlace => ({ ...place, file: place.file && { ...place.file, bases } });
  return { ...test, frames: test.frames.map(based), testPlaces: test.testPlaces?.map(based) ?? [] };
}
