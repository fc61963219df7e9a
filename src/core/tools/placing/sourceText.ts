import { memoize, partitionPoint } from '../../collections';
import { contentRange, LineIndex, splitLines, type Lines } from '../../text/lines';
import { rangeOf, type Range } from '../../text/range';
import type { LineSpan, OffsetSpan, Span } from '../reading/writtenReport';
import { endOfToken, toEditorColumn, utf8Length } from './columns';

/** How a text is encoded on disk, which byte offsets depend on. */
export type Storage = 'utf8' | 'utf8bom' | 'utf16' | 'singleByte' | 'doubleByte';

const STORAGE: Readonly<Record<Storage, { mark: number; widthOf: (character: string) => number }>> = {
  utf8: { mark: 0, widthOf: utf8Length },
  utf8bom: { mark: 3, widthOf: utf8Length },
  utf16: { mark: 2, widthOf: (character) => character.length * 2 },
  singleByte: { mark: 0, widthOf: () => 1 },
  doubleByte: { mark: 0, widthOf: (character) => (character < '\x80' ? 1 : 2) },
};

/** Turns what tools write about places in one text into the editor's ranges. */
export class SourceText {
  private readonly lines: Lines;
  private index: LineIndex | undefined;
  /** For each UTF-16 offset, the offset in another unit. */
  private readonly offsetsIn = memoize((unit: 'codePoints' | 'bytes') => {
    const { mark, widthOf } = STORAGE[unit === 'bytes' ? this.storage : 'singleByte'];
    const offsets = new Uint32Array(this.text.length + 1);
    let [index, offset] = [0, mark];
    for (const character of this.text) {
      offsets.fill(offset, index, (index += character.length));
      offset += widthOf(character);
    }
    return offsets.fill(offset, index);
  });

  constructor(
    private readonly text: string,
    private readonly storage: Storage = 'utf8',
  ) {
    this.lines = splitLines(text);
  }

  /** What to underline, clamped to the text. A start alone covers its token, and a line alone its content. */
  rangeOf(span: Span): Range {
    if ('line' in span) return this.rangeOfLines(this.withoutMark(span));
    const [start, end] = this.offsetsOf(span);
    const range = this.between(Math.max(start, 0), Math.max(start, end, 0));
    return span.end === undefined ? this.tokenAt(range.startLine, range.startColumn) : range;
  }

  /** What a fix replaces: exactly the span, or nothing if this text has no such span. */
  exactRangeOf(span: Span): Range | undefined {
    if (!('line' in span)) {
      const [start, end] = this.offsetsOf(span);
      return start >= 0 && start <= end && end <= this.text.length ? this.between(start, end) : undefined;
    }
    const { line, column = 1, endLine = line, endColumn = Infinity, unit } = this.withoutMark(span);
    const [start, end] = [this.exactOffset(line, column, unit), this.exactOffset(endLine, endColumn, unit)];
    return start <= end ? this.between(start, end) : undefined;
  }

  /** Whether the lines of a span hold the quoted text. Tools trim and re-indent what they quote. */
  holds(span: Span, quote: string): boolean {
    const { startLine, endLine } = this.rangeOf(span);
    const lastLine = Math.max(endLine, startLine + splitLines(quote.trimEnd()).length - 1);
    const squeeze = (text: string): string => text.replace(/\s+/g, '');
    return squeeze(this.lines.slice(startLine, lastLine + 1).join('')).includes(squeeze(quote));
  }

  private withoutMark(span: LineSpan): LineSpan {
    if (!span.countsMark || span.line !== 1 || this.storage !== 'utf8bom') return span;
    const back = (column?: number): number | undefined =>
      column && Math.max(column - (span.unit === 'bytes' ? 3 : 1), 1);
    const endsThere = (span.endLine ?? 1) === 1;
    return { ...span, column: back(span.column), endColumn: endsThere ? back(span.endColumn) : span.endColumn };
  }

  private rangeOfLines({ unit, line, column = 0, endLine = line, endColumn = 0 }: LineSpan): Range {
    const last = this.lines.length - 1;
    const first = Math.min(line - 1, last);
    const final = Math.min(Math.max(endLine, line) - 1, last);
    const contentEnd = contentRange(final, this.lineAt(final)).endColumn;
    if (column < 1 || line - 1 > last)
      return rangeOf(first, contentRange(first, this.lineAt(first)).startColumn, final, contentEnd);

    const convert = (at: number, written: number): number =>
      Math.min(toEditorColumn(this.lineAt(at), written - 1, unit), this.lineAt(at).length);
    const start = convert(first, column);
    if (endLine - 1 > last) return rangeOf(first, start, final, this.lineAt(final).length);
    if (endColumn < 1) return final > first ? rangeOf(first, start, final, contentEnd) : this.tokenAt(first, start);
    const end = convert(final, endColumn);
    return final === first && end < start ? this.tokenAt(first, start) : rangeOf(first, start, final, end);
  }

  /** NaN outside the text. A column may reach into the line's end, and a line just past the last is the text's end. */
  private exactOffset(line: number, column: number, unit: LineSpan['unit']): number {
    const text = this.lines[line - 1];
    if (text === undefined) return line === this.lines.length + 1 && column === 1 ? this.text.length : NaN;
    const index = toEditorColumn(text, column - 1, unit);
    if (index < 0 || (index > text.length + 2 && index !== Infinity)) return NaN;
    const takesLineEnd = index > text.length && index !== Infinity;
    return takesLineEnd ? this.lineIndex.offsetAt(line, 0) : this.lineIndex.offsetAt(line - 1, index);
  }

  private offsetsOf({ unit, start, end = start }: OffsetSpan): [number, number] {
    if (unit === 'utf16') return [start, end];
    const offsets = this.offsetsIn(unit);
    const convert = (offset: number): number =>
      partitionPoint(offsets.length, (index) => (offsets[index] ?? 0) < offset);
    return [convert(start), convert(end)];
  }

  private tokenAt(line: number, column: number): Range {
    return rangeOf(line, column, line, endOfToken(this.lineAt(line), column));
  }

  private between(start: number, end: number): Range {
    return this.lineIndex.rangeAt(start, end);
  }

  private lineAt(line: number): string {
    return this.lines[line] ?? '';
  }

  private get lineIndex(): LineIndex {
    return (this.index ??= new LineIndex(this.text));
  }
}
