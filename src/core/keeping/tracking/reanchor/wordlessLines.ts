import { pairOf, spanOf, type Direction, type Pair, type Pairing, type RowSpan } from './pairing';
import { indentOf, isCloser, type TextRows } from './textRows';

/** How many lines are read to find the other end of a block, or of a run of bare lines. */
const MAX_BLOCK_LINES = 5000;
const MAX_RUN_LINES = 100;

/**
 * Finds where a bare line (one without words) went, as the old and new lines around it. A closing bracket follows the
 * header of its block, and any other line follows the rows next to it.
 */
export function placeBareLine(pairing: Pairing, line: number): Pair | undefined {
  const { before, after } = pairing;
  const next = before.rowFrom(line);
  const [above, below] = [pairing.atOld(next - 1), pairing.atOld(next)];
  const text = before.text(line).trim();
  const areNeighbours = above && below && (above === below || above.now.last + 1 === below.now.first);
  const around = areNeighbours ? linesOf(pairing, above, below) : undefined;

  const fromAbove = above && above !== below ? alongRun(pairing, line, next - 1, above.now.last, 1) : undefined;
  const fromBelow = below && above !== below ? alongRun(pairing, line, next, below.now.first, -1) : undefined;
  if (fromAbove !== undefined && fromAbove === fromBelow) return pairOf(line, fromAbove);
  if (around && text !== '' && bracesIn(before, around.old) === bracesIn(after, around.now)) return around;

  if (isCloser(text)) {
    const header = pairing.ofOld[headerOf(before, line)];
    const closer = header && closerOf(after, after.lineOf(header.now.first), after.lineOf(header.now.last));
    if (closer !== undefined && after.text(closer).trim()[0] === text[0]) return pairOf(line, closer);
    const copy = fromAbove ?? fromBelow;
    const countIn = (version: TextRows, span: RowSpan): number => bracesIn(version, span).split(text.charAt(0)).length;
    const isKept = around && countIn(after, around.now) >= countIn(before, around.old);
    if (copy === undefined) return header && isKept ? around : undefined;
    return header || !pairing.ofNew[headerOf(after, copy)] ? pairOf(line, copy) : undefined;
  }

  const isNewNext = above && pairing.isNewFree(above.now.last + 1);
  const opensComment = text.startsWith('/*') || text.startsWith('<!--');
  const copy = opensComment
    ? (fromBelow ?? commentStart(pairing, next) ?? (isNewNext ? fromAbove : undefined))
    : (fromAbove ?? fromBelow);
  if (copy !== undefined) return pairOf(line, copy);
  if (text !== '') return around ?? (above && text === '{' ? linesOf(pairing, above, above, line) : undefined);
  return around && blankAmong(after, around.now, line);
}

/** The lines from one pair to another. */
function linesOf({ before, after }: Pairing, top: Pair, bottom: Pair, lastOldLine?: number): Pair | undefined {
  const lines = (version: TextRows, first: number, last: number): RowSpan =>
    spanOf(Math.max(0, version.lineOf(first)), Math.min(version.lines.length - 1, version.lineOf(last)));
  const old = lines(before, top.old.first, bottom.old.last);
  const now = lines(after, top.now.first, bottom.now.last);
  if (Math.max(old.last - old.first, now.last - now.first) > MAX_BLOCK_LINES) return undefined;
  return { old: spanOf(old.first, lastOldLine ?? old.last), now };
}

/** The new line as far from `newRow` as `line` is from `row`, if the lines in between are unchanged. */
function alongRun(
  { before, after }: Pairing,
  line: number,
  row: number,
  newRow: number,
  step: Direction,
): number | undefined {
  const distance = Math.abs(line - before.lineOf(row));
  const copy = after.lineOf(newRow) + distance * step;
  if ((after.lineOf(newRow + step) - copy) * step <= 0) return undefined;
  for (let n = 0; n < Math.min(distance, MAX_RUN_LINES); n++) {
    if (before.text(line - n * step).trim() !== after.text(copy - n * step).trim()) return undefined;
  }
  return copy;
}

/** Finds the new start of a comment whose first row was rewritten, above the first of its rows that survived. */
function commentStart(pairing: Pairing, firstRow: number): number | undefined {
  const { before, after } = pairing;
  const isInside = (version: TextRows, line: number): boolean => version.text(line).trimStart().startsWith('*');
  for (let row = firstRow; row < firstRow + MAX_RUN_LINES; row++) {
    const pair = pairing.ofOld[row];
    if (pair) {
      let line = after.lineOf(pair.now.first) - 1;
      while (isInside(after, line)) line--;
      return after.text(line).trimStart().startsWith('/*') ? line : undefined;
    }
    if (!isInside(before, before.lineOf(row))) break;
  }
  return undefined;
}

function blankAmong(after: TextRows, { first, last }: RowSpan, line: number): Pair | undefined {
  for (let copy = first; copy <= last; copy++) if (after.text(copy).trim() === '') return pairOf(line, copy);
  return undefined;
}

function bracesIn(version: TextRows, { first, last }: RowSpan): string {
  return version.lines
    .slice(first, last + 1)
    .map((text) => text.slice(0, 1000).replace(/[^{}[\]]+/g, ''))
    .join('');
}

/** The row that opens the block which a line closes, or -1. */
function headerOf(version: TextRows, closer: number): number {
  const indent = indentOf(version.text(closer));
  let row = version.rowFrom(closer) - 1;
  for (let n = 0; row >= 0 && indentOf(version.text(version.lineOf(row))) > indent; n++) {
    if (n === MAX_BLOCK_LINES) return -1;
    row = version.headerOf(row);
  }
  return row;
}

/** The line that closes the block whose header is on the given lines. */
function closerOf(version: TextRows, first: number, last: number): number | undefined {
  const indent = indentOf(version.text(first));
  for (let line = last + 1; line < Math.min(version.lines.length, last + MAX_BLOCK_LINES); line++) {
    if (indentOf(version.text(line)) > indent) continue;
    const text = version.text(line).trim();
    const goesOn = text === '' || text.startsWith('#') || /^(?:\{|\).*\{)$/.test(text);
    if (!goesOn) return isCloser(text) && indentOf(version.text(line)) === indent ? line : undefined;
  }
  return undefined;
}
