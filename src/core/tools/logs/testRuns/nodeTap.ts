import { nodeFrameOf } from '../../formats/stackFrames';
import type { Layout, Passage } from '../layout';
import { findingOf, type FailedTest } from './failedTest';
import { crashesIn } from './nodeErrors';
import { nameOfFile } from './nodeSpec';
import { blocksOf, indexesOf, seek } from './scanning';

const VERSION = /^TAP version \d+$/;
const SUBTEST = /^( *)# Subtest: (.*)/;
const POINT = /^( *)(not )?ok \d+ - (.*)/;
const EXCUSED = /(?<!\\)# (?:TODO|SKIP)\b/;
const FOREIGN = /^(?!$| |#|(?:not )?ok \d|1\.\.\d)/;

/** `node --test` with the TAP reporter. Other producers of TAP do not time their tests in this way. */
export const nodeTap: Layout = (lines) =>
  indexesOf(lines, VERSION).flatMap((start): Passage[] => {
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
      homes: field('location').flatMap(nodeFrameOf),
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
