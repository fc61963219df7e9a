import { splitLines } from '../../model/text/lines';
import { isEmptyRange, rangeOf, type Position, type Range, type TextEdit } from '../../model/text/range';

/** An edit with its positions worked out: the start, the end of the removed text, and the end of the inserted text. */
export interface Change {
  readonly start: Position;
  readonly oldEnd: Position;
  readonly newEnd: Position;
  readonly edit: TextEdit;
  readonly inserted: readonly string[];
}

export function changeOf(edit: TextEdit): Change {
  const inserted = splitLines(edit.text);
  const start = startOf(edit.range);
  const lastLength = inserted.at(-1)?.length ?? 0;
  const column = inserted.length === 1 ? start.column + lastLength : lastLength;
  return {
    start,
    oldEnd: endOf(edit.range),
    newEnd: { line: start.line + inserted.length - 1, column },
    edit,
    inserted,
  };
}

export const startOf = (range: Range): Position => ({ line: range.startLine, column: range.startColumn });
export const endOf = (range: Range): Position => ({ line: range.endLine, column: range.endColumn });
export const comparePoints = (a: Position, b: Position): number => a.line - b.line || a.column - b.column;

/** Eclipse deletes a range in this one case: the edit removes text on both sides of it. */
export function deletesRange({ start, oldEnd }: Change, range: Range): boolean {
  return comparePoints(start, startOf(range)) < 0 && comparePoints(endOf(range), oldEnd) < 0;
}

/** Moves a range through an edit by Eclipse's rules. A swallowed range collapses to the edit's end. */
export function mapRange(range: Range, change: Change): Range {
  const { start, oldEnd } = change;
  const from = startOf(range);
  const to = endOf(range);

  const replacesInside = comparePoints(from, start) <= 0 && comparePoints(oldEnd, to) <= 0;
  if (replacesInside && !isEmptyRange(change.edit.range)) return between(from, shift(to, change));

  // Otherwise the removal comes first, then an insertion at its start.
  const afterEdit = (point: Position): Position => shift(comparePoints(point, oldEnd) < 0 ? oldEnd : point, change);
  if (comparePoints(start, from) <= 0) return between(afterEdit(from), afterEdit(to));
  if (comparePoints(oldEnd, to) < 0) return between(from, shift(to, change));
  return comparePoints(start, to) < 0 ? between(from, start) : range;
}

/** Maps a point that is at or after the end of the removed text. */
function shift(point: Position, { oldEnd, newEnd }: Change): Position {
  const column = point.line === oldEnd.line ? newEnd.column + point.column - oldEnd.column : point.column;
  return { line: point.line + newEnd.line - oldEnd.line, column };
}

function between(from: Position, to: Position): Range {
  return rangeOf(from.line, from.column, to.line, to.column);
}
