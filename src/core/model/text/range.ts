/** Lines and columns count from 0, columns in UTF-16 units, so a range means the same under LF and CRLF. */
export interface Range {
  readonly startLine: number;
  readonly startColumn: number;
  readonly endLine: number;
  /** Exclusive. */
  readonly endColumn: number;
}

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Replaces `range` with `text`. */
export interface TextEdit {
  readonly range: Range;
  readonly text: string;
}

export function rangeOf(startLine: number, startColumn: number, endLine: number, endColumn: number): Range {
  return { startLine, startColumn, endLine, endColumn };
}

export function shiftLines({ startLine, startColumn, endLine, endColumn }: Range, lines: number): Range {
  return rangeOf(startLine + lines, startColumn, endLine + lines, endColumn);
}

export function compareStarts(a: Range, b: Range): number {
  return a.startLine - b.startLine || a.startColumn - b.startColumn;
}

export function compareRanges(a: Range, b: Range): number {
  return compareStarts(a, b) || a.endLine - b.endLine || a.endColumn - b.endColumn;
}

export function sameRange(a: Range | undefined, b: Range | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && compareRanges(a, b) === 0);
}

export function isEmptyRange(range: Range): boolean {
  return range.startLine === range.endLine && range.startColumn === range.endColumn;
}

/** Negative when `a` ends before `b` starts, zero when they touch, positive otherwise. */
export function compareEndToStart(a: Range, b: Range): number {
  return a.endLine - b.startLine || a.endColumn - b.startColumn;
}

/** True when the ranges overlap or touch. */
export function rangesMeet(a: Range, b: Range): boolean {
  return compareEndToStart(a, b) >= 0 && compareEndToStart(b, a) >= 0;
}

export function rangeKey(range: Range | undefined): string {
  return range ? `${range.startLine}:${range.startColumn}-${range.endLine}:${range.endColumn}` : '';
}
