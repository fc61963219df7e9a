import { groupBy, partitionPoint } from '../../../collections';
import type { Lines } from '../../../model/text/lines';

/** The rest of a longer line is ignored. */
export const MAX_LINE_LENGTH = 200_000;

const NOT_WORDS = /[^\w\u00c0-\u1fff\u2070-\u2fff\u3040-\ufdff]+/g;
const CLOSER = /^\s*(?:[)\]}]|<\/|(?:end|fi|done|esac)\b\W*$)/;

/**
 * One of the two texts. Its lines that hold a word are its rows, and only rows are paired by content: blank lines and
 * lone brackets look alike everywhere, so they follow the rows around them.
 */
export class TextRows {
  /** A row's words, run together in lower case. Formatters change everything but that. */
  readonly keys: string[] = [];
  private readonly rowLines: number[] = [];
  private rowsByKey: Map<string, number[]> | undefined;
  private headers: Int32Array | undefined;

  constructor(readonly lines: Lines) {
    lines.forEach((text, line) => {
      const key = text && text.slice(0, MAX_LINE_LENGTH).replace(NOT_WORDS, '').toLowerCase();
      if (key === '') return;
      this.keys.push(key);
      this.rowLines.push(line);
    });
  }

  get rowCount(): number {
    return this.keys.length;
  }

  /** Rows -1 and `rowCount` stand for the edges of the text. */
  lineOf(row: number): number {
    return row < 0 ? -1 : (this.rowLines[row] ?? this.lines.length);
  }

  /** The first row on or after a line. */
  rowFrom(line: number): number {
    return partitionPoint(this.rowCount, (row) => this.lineOf(row) < line);
  }

  rowAt(line: number): number | undefined {
    const row = this.rowFrom(line);
    return this.rowLines[row] === line ? row : undefined;
  }

  key(row: number): string {
    return this.keys[row] ?? '';
  }

  text(line: number): string {
    return this.lines[line] ?? '';
  }

  rowsWith(key: string): readonly number[] {
    this.rowsByKey ??= groupBy(this.keys.keys(), (row) => this.key(row));
    return this.rowsByKey.get(key) ?? [];
  }

  /** The row that opens the block which a row is in, or which it closes; -1 at the top level. */
  headerOf(row: number): number {
    this.headers ??= this.findHeaders();
    return this.headers[row] ?? -1;
  }

  private findHeaders(): Int32Array {
    const open: { row: number; indent: number }[] = [];
    return Int32Array.from(this.rowLines, (line, row) => {
      const indent = indentOf(this.text(line));
      const closeFrom = (depth: number): number => {
        while ((open.at(-1)?.indent ?? -1) >= depth) open.pop();
        return open.at(-1)?.row ?? -1;
      };
      const opener = closeFrom(indent + 1);
      const parent = closeFrom(indent);
      open.push({ row, indent });
      return isCloser(this.text(line)) ? opener : parent;
    });
  }
}

export function isCloser(text: string): boolean {
  return CLOSER.test(text.slice(0, 200));
}

/** A tab counts as four columns. */
export function indentOf(text: string): number {
  let width = 0;
  for (let at = 0; at < 200 && (text[at] === ' ' || text[at] === '\t'); at++) width += text[at] === ' ' ? 1 : 4;
  return width;
}
