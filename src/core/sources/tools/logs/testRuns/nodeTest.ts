import { nodeFrameOf } from '../../formats/stackFrames';
import { blocksOf, indexesOf, noiseLines, seek, withoutFindings, type Layout, type LayoutMatch } from '../layout';
import { findingOf, type FailedTest, type TestError } from './failedTest';
import { AT, crashesIn, readError } from './stackTraces';

const SPEC_TOTALS = /^ℹ duration_ms \d/;
const RECAP = '✖ failing tests:';
const RESULT = /^ *[▶✔✖⚠﹣] /;
const PROGRESS = new RegExp(`${RESULT.source}|${AT.source}`);
/** A test that is still to do, and so may fail, has a directive after its duration. */
const FAILED = /^ *[✖⚠] (.*?)(?: \([\d.]+ms\)( # .*)?)?$/;
const HOME = /^test at (.+)/;

/** `node --test` with the spec reporter, which lists the failed tests again after its totals. */
export const nodeSpec: Layout = (lines) => {
  let from = 0;
  return indexesOf(lines, SPEC_TOTALS).flatMap((totals) => {
    const crashes = crashesIn(lines, from, totals);
    // A file that crashed is the next to be reported.
    const causes = new Map(crashes.map(({ end, failure }) => [FAILED.exec(lines[end] ?? '')?.[1], failure]));
    const progress = progressIn(lines, seek(lines, RESULT, from, totals), totals);
    const recap = lines[totals + 2] === RECAP ? recapAt(lines, totals + 2, causes) : [];
    from = recap.at(-1)?.end ?? totals;
    const explained = crashes.filter(({ end }) => FAILED.test(lines[end] ?? ''));
    return [...explained.map(({ start, end }) => withoutFindings(start, end)), ...progress, ...recap];
  });
};

/** Up to Node 20, each error is also printed under its test. */
function progressIn(lines: readonly string[], from: number, to: number): LayoutMatch[] {
  return noiseLines(lines, PROGRESS, from, to).map(({ start, end }) =>
    withoutFindings(start, FAILED.test(lines[start] ?? '') ? seek(lines, /^\S|^ *[▶✔✖⚠﹣] /, end, to) : end),
  );
}

function recapAt(lines: readonly string[], heading: number, causes: ReadonlyMap<unknown, TestError>): LayoutMatch[] {
  const matches = [withoutFindings(heading, heading + 1)];
  for (let start = heading + 2; ;) {
    const home = HOME.exec(lines[start] ?? '')?.[1];
    const title = home === undefined ? start : start + 1;
    const [, name, directive] = FAILED.exec(lines[title] ?? '') ?? [];
    const end = seek(lines, /^\S/, title + 1);
    // ESLint's total has the same mark, and no body.
    if (name === undefined || (home === undefined && !lines[title + 1]?.startsWith('  '))) return matches;
    const failure = causes.get(name) ?? readError(lines.slice(title + 1, end));
    const test = { ...failure, name: causes.has(name) ? nameOfFile(name) : name, testPlaces: nodeFrameOf(home ?? '') };
    matches.push({ start, end, findings: directive === undefined ? [findingOf('node:test', test)] : [] });
    start = end;
  }
}

/** A file is a test that is named by its whole path, which differs between machines. */
function nameOfFile(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

const VERSION = /^TAP version \d+$/;
const SUBTEST = /^( *)# Subtest: (.*)/;
const POINT = /^( *)(not )?ok \d+ - (.*)/;
const EXCUSED = /(?<!\\)# (?:TODO|SKIP)\b/;
const FOREIGN = /^(?!$| |#|(?:not )?ok \d|1\.\.\d)/;

/** `node --test` with the TAP reporter. Other producers of TAP do not time their tests in this way. */
export const nodeTap: Layout = (lines) =>
  indexesOf(lines, VERSION).flatMap((start): LayoutMatch[] => {
    const limit = seek(lines, FOREIGN, start + 1);
    const end = Math.min(seek(lines, /^# duration_ms \d/, start, limit) + 1, limit);
    const run = lines.slice(start, end);
    if (!run.some((line) => SUBTEST.test(line)) || !run.some((line) => /^ +duration_ms: \d/.test(line))) return [];
    return [{ start, end, findings: testsIn(run).map((test) => findingOf('node:test', test)) }];
  });

function testsIn(run: readonly string[]): FailedTest[] {
  // A file's output becomes comments. A file that crashed is the next to be reported.
  const comments = run.map((line) => unescaped(line.replace(/^# /, '')));
  const causes = new Map(crashesIn(comments, 0, run.length).map(({ end, failure }) => [end + 1, failure]));
  const tests: FailedTest[] = [];
  const suites: string[] = [];
  for (let index = 0; index < run.length; index++) {
    const [, depth, suite] = SUBTEST.exec(run[index] ?? '') ?? [];
    if (suite !== undefined) suites.splice((depth?.length ?? 0) / 4, Infinity, suite);
    const [, margin = '', isFailed, title] = POINT.exec(run[index] ?? '') ?? [];
    if (title === undefined || run[index + 1] !== `${margin}  ---`) continue;

    const cause = causes.get(index);
    const start = index + 2;
    while (index < run.length && run[index] !== `${margin}  ...`) index++;
    const field = fieldsOf(run.slice(start, index).map((line) => line.slice(margin.length + 2)));
    if (!isFailed || EXCUSED.test(title) || field('failureType')[0] === 'subtestsFailed') continue;

    const name = unescaped([...suites.slice(0, margin.length / 4), title].join(' › '));
    const [said = '', ...more] = field('error');
    const own = { detail: [[...field('name'), said].join(': '), ...more], frames: field('stack').flatMap(nodeFrameOf) };
    tests.push({
      ...(cause ?? own),
      name: cause ? nameOfFile(name) : name,
      testPlaces: field('location').flatMap(nodeFrameOf),
    });
  }
  return tests;
}

/** The lines of each value in a block of YAML, as Node writes it: quoted on one line, or indented under `|-`. */
function fieldsOf(yaml: readonly string[]): (key: string) => string[] {
  const blocks = blocksOf(yaml, /^\w+:/);
  return (key) => {
    const block = blocks.find(({ heading }) => heading.startsWith(`${key}:`));
    const value = block?.heading.slice(key.length + 2);
    if (!block || value === undefined) return [];
    if (value === '|-') return block.body.map((line) => line.slice(2));
    return [/^['"`]/.test(value) ? value.slice(1, -1).replace(/\\([\\'])/g, '$1') : value];
  };
}

function unescaped(text: string): string {
  return text.replace(/\\([\\#])/g, '$1');
}
