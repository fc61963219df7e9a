import { diffArrays } from 'diff';
import { offsetMapperOf, spanOf, type OffsetRange } from './applyEdits';
import { LineIndex } from './lines';
import type { TextEdit } from './range';

/** The diff's cost is quadratic, so beyond this many differences the differing part is replaced whole. */
const MAX_DIFFERENCES = 2000;
const LINE = /[^\n]*\n|[^\n]+/g;
const TOKEN = /\r\n|[\p{L}\p{N}_]+|[^]/gu;

interface Replacement extends OffsetRange {
  readonly text: string;
}

/** Small edits, in order, that turn `before` into `after`. */
export function editsBetween(before: string, after: string): TextEdit[] {
  if (before === after) return [];
  const index = new LineIndex(before);
  return narrow(before, { start: 0, end: before.length, text: after }, LINE)
    .flatMap((lines) => narrow(before, lines, TOKEN))
    .map(({ start, end, text }) => ({ range: index.rangeAt(start, end), text }));
}

/** Edits of `now` that undo the change from `original` to `changed`, and keep the edits that were made since. */
export function editsBack(original: string, changed: string, now: string): TextEdit[] {
  const move = offsetMapperOf(changed, editsBetween(changed, now));
  const [changedIndex, nowIndex] = [new LineIndex(changed), new LineIndex(now)];
  return editsBetween(changed, original).flatMap(({ range, text }) => {
    const was = spanOf(range, changedIndex);
    const { start, end } = move(was);
    const isUntouched = now.slice(start, end) === changed.slice(was.start, was.end);
    return isUntouched ? [{ range: nowIndex.rangeAt(start, end), text }] : [];
  });
}

/** Splits a replacement into the runs of units (lines or tokens) that differ. */
function narrow(before: string, whole: Replacement, unit: RegExp): Replacement[] {
  const split = (text: string): string[] => text.match(unit) ?? [];
  const parts = diffArrays(split(before.slice(whole.start, whole.end)), split(whole.text), {
    maxEditLength: MAX_DIFFERENCES,
  });
  if (!parts) return [whole];
  const replacements: Replacement[] = [];
  let offset = whole.start;
  for (const { value, added, removed } of parts) {
    const text = value.join('');
    const end = added ? offset : offset + text.length;
    if (added || removed) {
      const last = replacements.at(-1)?.end === offset ? replacements.pop() : undefined;
      replacements.push({ start: last?.start ?? offset, end, text: (last?.text ?? '') + (added ? text : '') });
    }
    offset = end;
  }
  return replacements;
}

/** The index pairs of the items that a diff leaves unchanged. Undefined if there are more than `maxEditLength` edits. */
export function unchangedPairs(
  before: string[],
  after: string[],
  maxEditLength: number,
): [number, number][] | undefined {
  const parts = diffArrays(before, after, { maxEditLength });
  if (!parts) return undefined;
  const pairs: [number, number][] = [];
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of parts) {
    if (added) newAt += count;
    else if (removed) oldAt += count;
    else for (let n = 0; n < count; n++) pairs.push([oldAt++, newAt++]);
  }
  return pairs;
}
