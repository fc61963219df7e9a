import { placeAt } from '../../reading/rawReport';
import { indexesOf, noiseLines, seek, type Layout, type LayoutMatch } from '../layout';
import { findingOf, type FailedTest } from './failedTest';
import { AT, readError } from './stackTraces';

const PASSING = /^ {2}\d+ passing \(\d+\w+\)$/;
const FAILING = /^ {2}(\d+) failing$/;
const RESULT = /^ {2,}(?:[✔✓√]|\d+\)) /;
const PROGRESS = new RegExp(`${RESULT.source}|${AT.source}`);
const LOAD_FAILURE = /^ ?Exception during run: /;
/** A timeout has no frame in the project, and names the file instead. */
const TIMED_OUT = /Timeout of \d+ms exceeded\. .{0,200}? \(((?:\/|[A-Za-z]:\\).*)\)$/;

export const mocha: Layout = (lines) => {
  const runs = indexesOf(lines, PASSING).flatMap((total, index, totals) => [
    ...noiseLines(lines, PROGRESS, seek(lines, RESULT, totals[index - 1] ?? 0, total), total),
    ...failuresIn(lines, total, totals[index + 1] ?? lines.length),
  ]);
  const loads = indexesOf(lines, LOAD_FAILURE).flatMap((start, index, starts): LayoutMatch[] => {
    const limit = starts[index + 1] ?? lines.length;
    const end = seek(lines, /^(?!\s+at )/, seek(lines, AT, start, limit), limit);
    const error = readError(lines.slice(start, end).map((line) => line.replace(LOAD_FAILURE, '')));
    const finding = findingOf('mocha', { name: 'Exception during run', ...error });
    return finding.place.file ? [{ start, end, findings: [finding] }] : [];
  });
  return [...runs, ...loads];
};

function failuresIn(lines: readonly string[], total: number, limit: number): LayoutMatch[] {
  const tally = seek(lines, FAILING, total, total + 3);
  const count = Number(FAILING.exec(lines[tally] ?? '')?.[1] ?? 0);
  const starts: number[] = [];
  for (let index = tally; index < limit && starts.length < count; index++) {
    if (lines[index]?.startsWith(`  ${starts.length + 1}) `)) starts.push(index);
  }
  return starts.map((start, index) => {
    const end = starts[index + 1] ?? endOfLast(lines, start, limit);
    return { start: index === 0 ? tally : start, end, findings: [findingOf('mocha', testOf(lines.slice(start, end)))] };
  });
}

/** Three empty lines end the report, if they have been kept. Another program's lines may follow its last frame. */
function endOfLast(lines: readonly string[], start: number, limit: number): number {
  let [end, afterFrames] = [start + 1, 0];
  for (; end < limit && lines.slice(end, end + 3).some(Boolean); end++) {
    const line = lines[end] ?? '';
    if (AT.test(line)) afterFrames = end + 1;
    else if (afterFrames > 0 && /^\S/.test(line) && !lines[end - 1]) break;
  }
  return afterFrames || end;
}

/** The title has a line for each suite, further and further in, and ends in a colon. */
function testOf(lines: readonly string[]): FailedTest {
  const titleEnd = seek(lines, /^(?! {7,}\S)/, 1);
  const title = lines.slice(0, titleEnd).map((line) => line.trim());
  const error = readError(lines.slice(titleEnd));
  return {
    ...error,
    name: title.join(' › ').replace(/^\d+\) |:$/g, ''),
    testPlaces: error.detail.flatMap((line) => TIMED_OUT.exec(line)?.[1] ?? []).map((path) => placeAt(path, undefined)),
  };
}
