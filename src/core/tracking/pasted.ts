import { splitLines } from '../text/lines';
import { shiftLines, type TextEdit } from '../text/range';
import { anchorAmong, type Anchor } from '../text/anchor';

/** Shorter text turns up by chance too often to tell that it was cut and pasted. */
export const MIN_PASTED_LENGTH = 8;

/** If an edit pastes the lines that an unplaced marker was cut with, returns the marker's anchor in the pasted text. */
export function anchorInPaste({ lines, range }: Anchor, edit: TextEdit): Anchor | undefined {
  const marked = lines[range.startLine]?.trim();
  if (!marked || edit.text.trim().length < MIN_PASTED_LENGTH) return undefined;
  const pasted = splitLines(edit.text).map((line) => line.trim());
  const offset = pasted.findIndex(
    (line, index) =>
      line === marked &&
      pasted.every((other, at) => other === '' || other === lines[range.startLine - index + at]?.trim()),
  );
  if (offset < 0) return undefined;

  const first = range.startLine - offset;
  const known = pasted.map((line, at) => (line === '' ? '' : (lines[first + at] ?? '')));
  return anchorAmong(known, edit.range.startLine, shiftLines(range, edit.range.startLine - first));
}
