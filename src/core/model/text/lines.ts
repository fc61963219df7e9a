import { partitionPoint } from '../../collections';
import { rangeOf, type Position, type Range } from './range';

/** A text as the editor sees it: never empty, and without its line ends. */
export type Lines = readonly string[];

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

export function sameLines(a: Lines, b: Lines): boolean {
  return a === b || (a.length === b.length && a.every((line, index) => line === b[index]));
}

/** From 0 to 1: the share of the longer text that is in lines which both texts have, in any order. */
export function similarityOf(a: Lines, b: Lines): number {
  const sizeOf = (lines: Lines): number => lines.reduce((sum, line) => sum + line.length, 0);
  const unused = new Map<string, number>();
  for (const line of a) unused.set(line, (unused.get(line) ?? 0) + 1);
  const shared = b.filter((line) => {
    const count = unused.get(line) ?? 0;
    unused.set(line, count - 1);
    return count > 0;
  });
  return sizeOf(shared) / Math.max(sizeOf(a), sizeOf(b), 1);
}

/** The text of a range, with `\n` between its lines. */
export function textIn(lines: Lines, range: Range): string {
  const first = lines[range.startLine] ?? '';
  if (range.startLine === range.endLine) return first.slice(range.startColumn, range.endColumn);
  return [
    first.slice(range.startColumn),
    ...lines.slice(range.startLine + 1, range.endLine),
    (lines[range.endLine] ?? '').slice(0, range.endColumn),
  ].join('\n');
}

/** The range of a line's text, without the white space around it. */
export function contentRange(line: number, text: string): Range {
  const end = text.trimEnd().length;
  return rangeOf(line, Math.min(end, text.length - text.trimStart().length), line, end);
}

/** Converts between offsets and positions in one text. */
export class LineIndex {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    if (text.includes('\r')) {
      for (const end of text.matchAll(/\r\n|\r|\n/g)) this.starts.push(end.index + end[0].length);
    } else {
      // Several times quicker.
      for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) this.starts.push(end + 1);
    }
  }

  positionAt(offset: number): Position {
    const line = partitionPoint(this.starts.length, (index) => (this.starts[index] ?? 0) <= offset) - 1;
    return { line, column: Math.min(offset, this.endOf(line)) - (this.starts[line] ?? 0) };
  }

  rangeAt(start: number, end: number): Range {
    const from = this.positionAt(start);
    const to = this.positionAt(end);
    return rangeOf(from.line, from.column, to.line, to.column);
  }

  /** A position past the end of its line, or of the text, counts as that end. */
  offsetAt(line: number, column: number): number {
    const start = this.starts[line];
    return start === undefined ? this.text.length : Math.min(start + column, this.endOf(line));
  }

  private endOf(line: number): number {
    const next = this.starts[line + 1];
    if (next === undefined) return this.text.length;
    return next - (next >= 2 && this.text.startsWith('\r\n', next - 2) ? 2 : 1);
  }
}
