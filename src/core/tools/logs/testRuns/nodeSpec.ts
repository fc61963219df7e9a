import { nodeFrameOf } from '../../formats/stackFrames';
import type { Layout, Passage } from '../layout';
import { findingOf, type TestError } from './failedTest';
import { AT, crashesIn, readError } from './nodeErrors';
import { chatter, indexesOf, seek, silent } from './scanning';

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
    return [...explained.map(({ start, end }) => silent(start, end)), ...progress, ...recap];
  });
};

/** Up to Node 20, each error is also printed under its test. */
function progressIn(lines: readonly string[], from: number, to: number): Passage[] {
  return chatter(lines, PROGRESS, from, to).map(({ start, end }) =>
    silent(start, FAILED.test(lines[start] ?? '') ? seek(lines, /^\S|^ *[▶✔✖⚠﹣] /, end, to) : end),
  );
}

function recapAt(lines: readonly string[], heading: number, causes: ReadonlyMap<unknown, TestError>): Passage[] {
  const matches = [silent(heading, heading + 1)];
  for (let start = heading + 2; ;) {
    const home = HOME.exec(lines[start] ?? '')?.[1];
    const title = home === undefined ? start : start + 1;
    const [, name, directive] = FAILED.exec(lines[title] ?? '') ?? [];
    const end = seek(lines, /^\S/, title + 1);
    // ESLint's total has the same mark, and no body.
    if (name === undefined || (home === undefined && !lines[title + 1]?.startsWith('  '))) return matches;
    const failure = causes.get(name) ?? readError(lines.slice(title + 1, end));
    const test = { ...failure, name: causes.has(name) ? nameOfFile(name) : name, homes: nodeFrameOf(home ?? '') };
    matches.push({ start, end, findings: directive === undefined ? [findingOf('node:test', test)] : [] });
    start = end;
  }
}

/** A file is a test that is named by its whole path, which differs between machines. */
export function nameOfFile(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}
