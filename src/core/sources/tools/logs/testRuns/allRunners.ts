import { getOrCreate } from '../../../../collections';
import type { RawFinding, RawPlace } from '../../reading/rawReport';
import type { Layout, LayoutMatch } from '../layout';
import { jest } from './jest';
import { mocha } from './mocha';
import { nodeSpec, nodeTap } from './nodeTest';
import { pytest } from './pytest';
import { unittest } from './unittest';
import { vitest } from './vitest';

const RUNNERS = [pytest, unittest, jest, vitest, nodeTap, nodeSpec, mocha];

const anyRunner: Layout = (lines) => outermost(RUNNERS.flatMap((runner) => runner(lines)));

/** One finding for each failed test. A log may hold several runs, of several runners. */
export const failedTests: Layout = (lines) => outermost([...anyRunner(lines), ...byRunnerPrefix(anyRunner, lines)]);

/** Drops matches that start inside another, since those are a test's own output. */
function outermost(matches: readonly LayoutMatch[]): LayoutMatch[] {
  let free = 0;
  return matches
    .toSorted((a, b) => a.start - b.start || b.findings.length - a.findings.length || b.end - a.end)
    .filter(({ start, end }) => {
      if (start < free) return false;
      free = end;
      return true;
    });
}

/** pnpm's `packages/web test: `, Turborepo's `@shop/web:test: `, and Docker Compose's `web-1  | `. */
const RUNNER_PREFIX = /^(?:@[\w.-]+\/)?([\w./-]+)(?:[ :][a-z][\w:-]*:| +\|)(?: |$)/;
const MIN_LINES = 4;

/** Reads each package's lines separately. A task runner interleaves them, with the package as a prefix. */
function byRunnerPrefix(layout: Layout, lines: readonly string[]): LayoutMatch[] {
  const byPrefix = new Map<string, { folder: string; indexes: number[]; own: string[] }>();
  for (const [index, line] of lines.entries()) {
    const [prefix, folder = ''] = RUNNER_PREFIX.exec(line) ?? [];
    if (prefix === undefined) continue;
    const { indexes, own } = getOrCreate(byPrefix, prefix.trimEnd(), () => ({ folder, indexes: [], own: [] }));
    indexes.push(index);
    own.push(line.slice(prefix.length));
  }
  return [...byPrefix.values()].flatMap(({ folder, indexes, own }) =>
    (own.length < MIN_LINES ? [] : layout(own)).flatMap(({ start, end, findings }) =>
      indexes.slice(start, end).map((index, offset) => ({
        start: index,
        end: index + 1,
        findings: offset === 0 ? findings.map((finding) => fromFolder(finding, [folder])) : [],
      })),
    ),
  );
}

function fromFolder(finding: RawFinding, bases: readonly string[]): RawFinding {
  const based = <T extends RawPlace>(place: T): T =>
    place.file && !place.file.bases?.length ? { ...place, file: { ...place.file, bases } } : place;
  const { place, betterPlaces = [], related = [] } = finding;
  return { ...finding, place: based(place), betterPlaces: betterPlaces.map(based), related: related.map(based) };
}
