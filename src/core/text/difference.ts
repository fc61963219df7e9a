import { diffArrays } from 'diff';
import { LineIndex } from './lines';
import { moverThrough, spanOf, type Span } from './movement';
import type { TextEdit } from './range';

/** Comparing costs the square of the differences, so past this many, the part that differs is replaced whole. */
const MAX_DIFFERENCES = 2000;
const LINE = /[^\n]*\n|[^\n]+/g;
const TOKEN = /\r\n|[\p{L}\p{N}_]+|[^]/gu;

interface Replacement extends Span {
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

/** The edits that undo the change from `original` to `changed` in a text that was edited further, and keep those edits. */
export function editsBack(original: string, changed: string, now: string): TextEdit[] {
  const move = moverThrough(changed, editsBetween(changed, now));
  const [changedIndex, nowIndex] = [new LineIndex(changed), new LineIndex(now)];
  return editsBetween(changed, original).flatMap(({ range, text }) => {
    const was = spanOf(range, changedIndex);
    const { start, end } = move(was);
    const isUntouched = now.slice(start, end) === changed.slice(was.start, was.end);
    return isUntouched ? [{ range: nowIndex.rangeAt(start, end), text }] : [];
  });
}

/** The parts of a replacement that change something, in whole units. */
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

/** One edit that turns `before` into `after` and leaves their common start and end alone. */
export function editBetween(before: string, after: string): TextEdit {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  if (splitsUnit(before, start)) start--;
  let kept = 0;
  while (kept < shorter - start && before[before.length - 1 - kept] === after[after.length - 1 - kept]) kept++;
  if (splitsUnit(before, before.length - kept)) kept--;
  return {
    range: new LineIndex(before).rangeAt(start, before.length - kept),
    text: after.slice(start, after.length - kept),
  };
}

/** Whether an offset is inside a CRLF or a surrogate pair. */
function splitsUnit(text: string, offset: number): boolean {
  return offset > 0 && /^(\r\n|[\ud800-\udbff][\udc00-\udfff])$/.test(text.slice(offset - 1, offset + 1));
}
