import { getOrCreate } from '../../../collections';
import { contentRange } from '../../../model/text/lines';
import { isEmptyRange, rangeOf, type Range } from '../../../model/text/range';
import { comparePoints, endOf, startOf } from '../mapRange';
import { sizeOf, spanOf, type Pair, type Pairing, type RowSpan } from './pairing';
import { MAX_LINE_LENGTH, type TextRows } from './textRows';
import { TokenAlignment } from './tokenAlignment';
import { placeBareLine } from './wordlessLines';

/** How far into a range a line is looked for when its first or last line is gone. */
const MAX_LOST_LINES = 100;
const MAX_BRACKET_LINES = 12;

/** Turns paired rows into new places for ranges. */
export class RangeLocator {
  private readonly passages = new Map<string, TokenAlignment>();

  private readonly sameTexts = new Map<string, boolean>();

  constructor(private readonly pairing: Pairing) {}

  find(range: Range): Range | undefined {
    const { before, after } = this.pairing;
    const { startLine, startColumn, endLine, endColumn } = range;
    if (startLine >= before.lines.length) return undefined;
    if (startLine < endLine) return this.findLines(range);

    const content = contentRange(startLine, before.text(startLine));
    const isLineStart = isEmptyRange(range) && startColumn === 0;
    const isWholeLine = startColumn <= content.startColumn && endColumn >= content.endColumn;
    if (!isLineStart && !isWholeLine) return this.findOnLine(range);

    const line = this.findLine(startLine);
    if (line === undefined) return undefined;
    const text = after.text(line);
    if (isLineStart || (this.isSameText(startLine, line) && text.length === before.text(startLine).length))
      return rangeOf(line, startColumn, line, Math.min(endColumn, text.length));
    return contentRange(line, text);
  }

  private findLine(line: number): number | undefined {
    const lines = this.linesAround(line);
    if (!lines) return undefined;
    const isRow = this.pairing.before.rowAt(line) !== undefined;
    if (sizeOf(lines.now) === 1 || (isRow && line === lines.old.first)) return lines.now.first;
    return (
      this.passageOf(lines).lineOf(line) ??
      (isRow ? lines.now.first : this.findOnLine(rangeOf(line, 0, line, Infinity))?.startLine)
    );
  }

  private findOnLine(range: Range): Range | undefined {
    const lines = this.linesAround(range.startLine);
    if (!lines) return undefined;
    const line = lines.now.first;
    const [old, now] = [this.pairing.before.text(range.startLine), this.pairing.after.text(line)];
    const isSameLine = sizeOf(lines.old) === 1 && sizeOf(lines.now) === 1 && this.isSameText(range.startLine, line);
    if (!isSameLine && range.startColumn >= MAX_LINE_LENGTH) return undefined;
    if (!isSameLine) return this.passageOf(this.withBrackets(lines)).map(range);
    const shift = contentRange(line, now).startColumn - contentRange(line, old).startColumn;
    const moved = (column: number): number => Math.max(0, Math.min(column + shift, now.length));
    return rangeOf(line, moved(range.startColumn), line, moved(range.endColumn));
  }

  /** Maps a range of several lines: from its first surviving line to the last surviving line below that. */
  private findLines(range: Range): Range | undefined {
    const { before, after } = this.pairing;
    const takesLineEnd = range.endColumn === 0;
    const lastLine = Math.min(range.endLine - (takesLineEnd ? 1 : 0), before.lines.length - 1);
    const partOn = (line: number): Range | undefined => {
      const start = line === range.startLine ? Math.min(range.startColumn, before.text(line).length) : 0;
      const end = line === range.endLine ? range.endColumn : before.text(line).length;
      const isEdge = line === range.startLine || line === lastLine;
      return isEdge || before.rowAt(line) !== undefined ? this.findOnLine(rangeOf(line, start, line, end)) : undefined;
    };

    let head: Range | undefined;
    let line = range.startLine;
    for (; !head && line <= Math.min(lastLine, range.startLine + MAX_LOST_LINES); line++) head = partOn(line);
    const isOnlyBracket = line - 1 > range.startLine && before.rowAt(line - 1) === undefined;
    if (!head || isOnlyBracket) return undefined;

    const farthest = head.endLine + MAX_LOST_LINES + 4 * (lastLine - range.startLine);
    let [tail, lastKept] = [head, line - 1];
    for (let last = lastLine; tail === head && last >= Math.max(line, lastLine - MAX_LOST_LINES); last--) {
      const part = partOn(last);
      if (part && comparePoints(startOf(part), endOf(head)) >= 0 && part.startLine <= farthest)
        [tail, lastKept] = [part, last];
    }

    const startsLine =
      range.startColumn === 0 && head.startColumn <= contentRange(0, after.text(head.startLine)).startColumn;
    const startColumn = startsLine ? 0 : head.startColumn;
    // An excerpt may end before the range does. The unknown part keeps its length.
    if (range.endLine >= before.lines.length) {
      const endLine = Math.min(tail.endLine + range.endLine - lastKept, after.lines.length - 1);
      const end = { line: endLine, column: Math.min(range.endColumn, after.text(endLine).length) };
      if (comparePoints(endOf(tail), end) < 0) return rangeOf(head.startLine, startColumn, end.line, end.column);
    }
    return takesLineEnd && tail.endLine + 1 < after.lines.length
      ? rangeOf(head.startLine, startColumn, tail.endLine + 1, 0)
      : rangeOf(head.startLine, startColumn, tail.endLine, tail.endColumn);
  }

  /** The span of old lines that contains `line`, and the new lines that the span became. */
  private linesAround(line: number): Pair | undefined {
    const { before, after, ofOld } = this.pairing;
    const row = before.rowAt(line);
    if (row === undefined) return placeBareLine(this.pairing, line);
    const pair = ofOld[row];
    if (!pair) return undefined;
    const old = spanOf(before.lineOf(pair.old.first), before.lineOf(pair.old.last));
    const now = spanOf(after.lineOf(pair.now.first), after.lineOf(pair.now.last));
    return { old, now };
  }

  /** Extends both sides over the bare lines that follow, since wrapping a statement puts its closing brackets there. */
  private withBrackets({ old, now }: Pair): Pair {
    const widened = (version: TextRows, { first, last }: RowSpan): RowSpan => {
      const nextRow = version.lineOf(version.rowFrom(last + 1));
      return spanOf(first, Math.min(nextRow - 1, last + MAX_BRACKET_LINES));
    };
    return { old: widened(this.pairing.before, old), now: widened(this.pairing.after, now) };
  }

  /** Cached, because one huge line may hold all the markers. */
  private isSameText(line: number, newLine: number): boolean {
    const { before, after } = this.pairing;
    return getOrCreate(
      this.sameTexts,
      `${line},${newLine}`,
      () => before.text(line).trim() === after.text(newLine).trim(),
    );
  }

  private passageOf(lines: Pair): TokenAlignment {
    const id = [lines.old.first, lines.old.last, lines.now.first, lines.now.last].join();
    return getOrCreate(this.passages, id, () => new TokenAlignment(this.pairing, lines));
  }
}
