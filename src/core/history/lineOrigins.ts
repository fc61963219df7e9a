import { diffArrays } from 'diff';
import { groupBy } from '../collections';
import type { Lines } from '../text/lines';

/** Comparing costs the square of the differences. */
const MAX_DIFFERENCES = 500;

export const NEW_LINE = -1;

/** For each line of `now`, the line of `before` that it is, or `NEW_LINE` if it was added or changed. */
export function lineOrigins(before: Lines, now: Lines): Int32Array {
  const origins = new Int32Array(now.length).fill(NEW_LINE);
  const shorter = Math.min(before.length, now.length);
  let start = 0;
  for (; start < shorter && before[start] === now[start]; start++) origins[start] = start;
  let kept = 0;
  for (; kept < shorter - start && before.at(-1 - kept) === now.at(-1 - kept); kept++)
    origins[now.length - 1 - kept] = before.length - 1 - kept;

  // A line that only one side has pairs with nothing, and without those few differences are left.
  const [oldMiddle, newMiddle] = [before.slice(start, before.length - kept), now.slice(start, now.length - kept)];
  const shared = (lines: Lines, others: Lines): number[] => {
    const known = new Set(others);
    return lines.flatMap((line, index) => (known.has(line) ? start + index : []));
  };
  const [oldRows, newRows] = [shared(oldMiddle, newMiddle), shared(newMiddle, oldMiddle)];
  const parts = diffArrays(oldRows, newRows, {
    comparator: (oldRow, newRow) => before[oldRow] === now[newRow],
    maxEditLength: MAX_DIFFERENCES,
  });
  if (!parts) {
    // So much has moved that order says little. Equal lines are paired from the top.
    const unused = groupBy(oldRows.toReversed(), (row) => before[row]);
    for (const row of newRows) origins[row] = unused.get(now[row])?.pop() ?? NEW_LINE;
    return origins;
  }
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of parts) {
    if (added) newAt += count;
    else if (removed) oldAt += count;
    else for (let n = 0; n < count; n++) origins[newRows[newAt++] ?? 0] = oldRows[oldAt++] ?? NEW_LINE;
  }
  return origins;
}
