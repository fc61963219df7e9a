import { partitionPoint } from '../collections';
import { LineIndex } from './lines';
import type { Range, TextEdit } from './range';

/** A range as offsets. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function spanOf(range: Range, index: LineIndex): Span {
  return {
    start: index.offsetAt(range.startLine, range.startColumn),
    end: index.offsetAt(range.endLine, range.endColumn),
  };
}

/**
 * Returns a function that maps a span through ordered edits. The span grows to cover a replacement that overlaps it,
 * but not text inserted at its edges.
 */
export function moverThrough(text: string, edits: readonly TextEdit[]): (span: Span) => Span {
  const index = new LineIndex(text);
  const eol = /\r?\n/.exec(text)?.[0] ?? '\n';
  let shift = 0;
  const moves = edits.map((edit) => {
    const { start, end } = spanOf(edit.range, index);
    const newStart = start + shift;
    shift += edit.text.replace(/\r?\n/g, eol).length - (end - start);
    return { start, end, newStart, shift };
  });
  const move = (offset: number, side: keyof Span): number => {
    const isBefore = ({ start, end }: Span): boolean => start < offset || (side === 'start' && end === offset);
    const last = moves[partitionPoint(moves.length, (at) => isBefore(moves[at] as Span)) - 1];
    if (!last) return offset;
    if (offset >= last.end) return offset + last.shift;
    return side === 'start' ? last.newStart : last.end + last.shift;
  };
  return (span) => {
    const start = move(span.start, 'start');
    return { start, end: Math.max(start, move(span.end, 'end')) };
  };
}
