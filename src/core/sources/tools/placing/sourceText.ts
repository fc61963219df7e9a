import { memoize, partitionPoint } from '../../../collections';
import { contentRange, LineIndex, splitLines, type Lines } from '../../../model/text/lines';
import { rangeOf, type Range } from '../../../model/text/range';
import type { ColumnUnit, LineColumnSpan, OffsetSpan, RawSpan } from '../reading/rawReport';

/** How a text is encoded on disk, which byte offsets depend on. */
export type ByteLayout = 'utf8' | 'utf8bom' | 'utf16' | 'singleByte' | 'doubleByte';

const STORAGE: Readonly<Record<ByteLayout, { mark: number; widthOf: (character: string) => number }>> = {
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
    private readonly storage: ByteLayout = 'utf8',
  ) {
    this.lines = splitLines(text);
  }

  /** What to underline, clamped to the text. A start alone covers its token, and a line alone its content. */
  rangeOf(span: RawSpan): Range {
    if ('line' in span) return this.rangeOfLines(this.withoutMark(span));
    const [start, end] = this.offsetsOf(span);
    const range = this.between(Math.max(start, 0), Math.max(start, end, 0));
    return span.end === undefined ? this.tokenAt(range.startLine, range.startColumn) : range;
  }

  /** What a fix replaces: exactly the span, or nothing if this text has no such span. */
  exactRangeOf(span: RawSpan): Range | undefined {
    if (!('line' in span)) {
      const [start, end] = this.offsetsOf(span);
      return start >= 0 && start <= end && end <= this.text.length ? this.between(start, end) : undefined;
    }
    const { line, column = 1, endLine = line, endColumn = Infinity, unit } = this.withoutMark(span);
    const [start, end] = [this.exactOffset(line, column, unit), this.exactOffset(endLine, endColumn, unit)];
    return start <= end ? this.between(start, end) : undefined;
  }

  /** Whether the lines of a span hold the quoted text. Tools trim and re-indent what they quote. */
  holds(span: RawSpan, quote: string): boolean {
    const { startLine, endLine } = this.rangeOf(span);
    const lastLine = Math.max(endLine, startLine + splitLines(quote.trimEnd()).length - 1);
    const squeeze = (text: string): string => text.replace(/\s+/g, '');
    return squeeze(this.lines.slice(startLine, lastLine + 1).join('')).includes(squeeze(quote));
  }

  private withoutMark(span: LineColumnSpan): LineColumnSpan {
    if (!span.countsMark || span.line !== 1 || this.storage !== 'utf8bom') return span;
    const back = (column?: number): number | undefined =>
      column && Math.max(column - (span.unit === 'bytes' ? 3 : 1), 1);
    const endsThere = (span.endLine ?? 1) === 1;
    return { ...span, column: back(span.column), endColumn: endsThere ? back(span.endColumn) : span.endColumn };
  }

  private rangeOfLines({ unit, line, column = 0, endLine = line, endColumn = 0 }: LineColumnSpan): Range {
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
  private exactOffset(line: number, column: number, unit: LineColumnSpan['unit']): number {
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

const TAB_WIDTH = 8;

const ZERO_WIDTH = /[\p{Mn}\p{Me}\u200b-\u200f\u2060\ufeff]/u;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const TOKEN =
  /[#@.]?[\p{L}\p{M}\p{N}_$]+|(["'`])(?:\\.|(?!\1).){0,1000}\1|[=!<>]=+|&&|\|\||\+\+|--|->|=>|<<|>>|::|\s+|./suy;

/** The UTF-16 column for a tool's column. Both count from 0, and the result may lie past the end of the line. */
function toEditorColumn(line: string, column: number, unit: ColumnUnit): number {
  if (unit === 'utf16' || column === Infinity || !/[^ -~]/.test(line.slice(0, column + 1))) return column;
  let counted = 0;
  let index = 0;
  for (const character of line) {
    const width = widthOf(character, unit, counted);
    if (counted >= column && width > 0) break;
    counted += width;
    index += character.length;
  }
  // A column inside a tab shows that this tool does not expand tabs.
  if (counted > column && line[index - 1] === '\t')
    return toEditorColumn(line, column, unit === 'display' ? 'bytes' : 'utf16');
  return index + Math.max(column - counted, 0);
}

function utf8Length(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/** Where the word, string or operator that begins at `column` ends. */
function endOfToken(line: string, column: number): number {
  TOKEN.lastIndex = column;
  return TOKEN.test(line) ? TOKEN.lastIndex : column;
}

function widthOf(character: string, unit: ColumnUnit, column: number): number {
  if (unit === 'bytes') return utf8Length(character);
  if (unit === 'codePoints') return 1;
  if (character === '\t') return TAB_WIDTH - (column % TAB_WIDTH);
  if (unit === 'tabs' || character < '\x80') return 1;
  return ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
}
