import { groupBy } from '../collections';
import { unchangedPairs } from '../text/difference';
import type { Lines } from '../text/lines';

/** The diff's cost is quadratic in the number of differences. */
const MAX_DIFFERENCES = 500;

export const NEW_LINE = -1;

/** For each line of `now`, its index in `before`, or `NEW_LINE` if it was added or changed. */
export function lineOrigins(before: Lines, now: Lines): Int32Array {
  const origins = new Int32Array(now.length).fill(NEW_LINE);
  const shorter = Math.min(before.length, now.length);
  let start = 0;
  for (; start < shorter && before[start] === now[start]; start++) origins[start] = start;
  let kept = 0;
  for (; kept < shorter - start && before.at(-1 - kept) === now.at(-1 - kept); kept++)
    origins[now.length - 1 - kept] = before.length - 1 - kept;

  // Leave out the lines that only one side has. They cannot pair, and the diff is much cheaper without them.
  const [oldMiddle, newMiddle] = [before.slice(start, before.length - kept), now.slice(start, now.length - kept)];
  const shared = (lines: Lines, others: Lines): number[] => {
    const known = new Set(others);
    return lines.flatMap((line, index) => (known.has(line) ? start + index : []));
  };
  const [oldRows, newRows] = [shared(oldMiddle, newMiddle), shared(newMiddle, oldMiddle)];
  const textsAt = (lines: Lines, rows: number[]): string[] => rows.map((row) => lines[row] ?? '');
  const pairs = unchangedPairs(textsAt(before, oldRows), textsAt(now, newRows), MAX_DIFFERENCES);
  if (pairs) {
    for (const [oldAt, newAt] of pairs) origins[newRows[newAt] ?? 0] = oldRows[oldAt] ?? NEW_LINE;
  } else {
    // Too many differences for the diff, so pair equal lines from the top.
    const unused = groupBy(oldRows.toReversed(), (row) => before[row]);
    for (const row of newRows) origins[row] = unused.get(now[row])?.pop() ?? NEW_LINE;
  }
  return origins;
}
