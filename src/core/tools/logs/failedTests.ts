import type { Layout, Passage } from './layout';
import { jest } from './testRuns/jest';
import { mocha } from './testRuns/mocha';
import { nodeSpec } from './testRuns/nodeSpec';
import { nodeTap } from './testRuns/nodeTap';
import { pytest } from './testRuns/pytest';
import { bySpeaker } from './testRuns/speakers';
import { unittest } from './testRuns/unittest';
import { vitest } from './testRuns/vitest';

const RUNNERS = [pytest, unittest, jest, vitest, nodeTap, nodeSpec, mocha];

const anyRunner: Layout = (lines) => outermost(RUNNERS.flatMap((runner) => runner(lines)));

/** One finding for each failed test. A log may hold several runs, of several runners. */
export const failedTests: Layout = (lines) => outermost([...anyRunner(lines), ...bySpeaker(anyRunner, lines)]);

/** Drops matches that start inside another, since those are a test's own output. */
function outermost(matches: readonly Passage[]): Passage[] {
  let free = 0;
  return matches
    .toSorted((a, b) => a.start - b.start || b.findings.length - a.findings.length || b.end - a.end)
    .filter(({ start, end }) => {
      if (start < free) return false;
      free = end;
      return true;
    });
}
