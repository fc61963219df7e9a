import { contentRange, textIn, type Lines } from '../../model/text/lines';
import { isEmptyRange, sameRange, type Range } from '../../model/text/range';
import { comparePoints, deletesRange, endOf, startOf, type Change } from './mapRange';

/** How an edit affects a marker's range, mildest first. */
export const EditImpact = {
  /** Its text is untouched. */
  none: 0,
  /** Text is added to it or replaced in it. Mapping the range gives the right answer. */
  retyped: 1,
  /** Some of its text is removed. Mapping is right, but undoing the edit will not give the old range back. */
  trimmed: 2,
  /** Lines around one of its ends are replaced. Comparing the texts may find a better place than mapping does. */
  doubtful: 3,
  /** Its text is removed. Only comparing the texts can tell whether it is still somewhere. */
  displaced: 4,
} as const;
export type EditImpact = (typeof EditImpact)[keyof typeof EditImpact];

export function impactOf(change: Change, range: Range, wholeLine: boolean, before: Lines): EditImpact {
  const { start, oldEnd, edit } = change;
  const from = startOf(range);
  const to = endOf(range);
  if (deletesRange(change, range)) return EditImpact.displaced;

  const spansLines = start.line < oldEnd.line;
  const coversRange = comparePoints(start, from) <= 0 && comparePoints(to, oldEnd) <= 0;
  if (coversRange && wholeLine && !isEmptyRange(range)) {
    // Completion or a rename may replace the only word of a line. The marker stays on that line.
    const replacesWord = !spansLines && /^\S+$/.test(edit.text) && /^\S+$/.test(textIn(before, range));
    return replacesWord ? EditImpact.retyped : EditImpact.displaced;
  }
  if (coversRange && (spansLines || !sameRange(edit.range, range)) && removesLinesOf(change, range, before)) {
    return EditImpact.displaced;
  }

  if (comparePoints(oldEnd, from) <= 0 || comparePoints(to, start) <= 0) return EditImpact.none;
  const isWithin = comparePoints(from, start) < 0 && comparePoints(oldEnd, to) < 0;
  if (spansLines && !isWithin && /\S/.test(edit.text)) return EditImpact.doubtful;
  const keepsEnds = comparePoints(from, start) <= 0 && comparePoints(oldEnd, to) <= 0;
  return edit.text !== '' && keepsEnds ? EditImpact.retyped : EditImpact.trimmed;
}

/** Whether the edit removes all the text of a line that has some. */
export function removesTextOf({ start, oldEnd }: Change, line: number, before: Lines): boolean {
  const content = contentRange(line, before[line] ?? '');
  return (
    !isEmptyRange(content) && comparePoints(start, startOf(content)) <= 0 && comparePoints(endOf(content), oldEnd) <= 0
  );
}

/** Whether the edit takes away the blank line on which an empty range lies. */
export function removesBlankLine({ start, oldEnd, edit }: Change, range: Range, before: Lines): boolean {
  const isAtEdit = comparePoints(start, startOf(range)) <= 0 && comparePoints(endOf(range), oldEnd) <= 0;
  const joinsLines = start.line < oldEnd.line && !/[\r\n]/.test(edit.text);
  return isAtEdit && joinsLines && isEmptyRange(range) && !/\S/.test(before[range.startLine] ?? '');
}

/** Whether the edit removes all the text of the lines that the range is on. Blank lines have none to lose. */
function removesLinesOf({ start, oldEnd }: Change, range: Range, before: Lines): boolean {
  const first = before[range.startLine] ?? '';
  const last = before[range.endLine] ?? '';
  const keptBefore = start.line < range.startLine ? '' : first.slice(0, start.column);
  const keptAfter = oldEnd.line > range.endLine ? '' : last.slice(oldEnd.column);
  return !/\S/.test(keptBefore) && !/\S/.test(keptAfter) && (/\S/.test(first) || range.endLine > range.startLine);
}
