// Reading lines that are made to be slow, against ordinary findings of the same size.
import { readFileSync } from 'node:fs';
import { MATCHER_NAMES } from '../../src/core/declarations/problemMatcherSchema';
import { splitLines } from '../../src/core/model/text/lines';
import { logOf } from '../../src/core/sources/tools/logs/log';
import { layoutOfMatchers } from '../../src/core/sources/tools/logs/matchers/runMatchers';
import { readLog } from '../../src/core/sources/tools/logs/readLog';
import { failedTests } from '../../src/core/sources/tools/logs/testRuns/allRunners';
import { slowLogLines, slowMatcherLines, slowTestLines, TEST_RUNS } from '../../test/support/slowLines';
import { medianTime, milliseconds, printTable, times } from '../support/figures';

const FINDING = 'src/cart.py:12:5: error: "Cart" has no attribute "totl"  [attr-defined]';

const read = (lines: readonly string[]) =>
  readLog(logOf(lines.join('\n'), { name: 'check', isProjectFile: () => true }), undefined, []);

/** The slowest of several readers, each of which is given the lines. */
function row(name: string, lines: readonly string[], readers: readonly ((lines: readonly string[]) => unknown)[]) {
  const ordinary = Array<string>(Math.round(lines.join('\n').length / FINDING.length)).fill(FINDING);
  const baseline = medianTime(() => read(ordinary), 3);
  const slowest = Math.max(...readers.map((reader) => medianTime(() => reader(lines), 3)));
  return [name, milliseconds(slowest), milliseconds(baseline), times(slowest, baseline)];
}

const amidTestRuns = TEST_RUNS.map((name) => {
  const run = splitLines(readFileSync(`test/fixtures/testRuns/${name}.log`, 'utf8'));
  return (lines: readonly string[]) => failedTests(run.toSpliced(run.length >> 1, 0, ...lines));
});

printTable(
  ['Slow lines, read by', 'Time', 'Ordinary findings', 'Ratio'],
  [
    row('The layouts', slowLogLines, [read]),
    row('The slowest reader of failed tests', slowTestLines, amidTestRuns),
    row(
      'The slowest named matcher',
      slowMatcherLines,
      MATCHER_NAMES.map((name) => layoutOfMatchers(name, 'tool')),
    ),
  ],
);
