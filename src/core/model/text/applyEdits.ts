import { partitionPoint } from '../../collections';
import { LineIndex } from './lines';
import type { Range, TextEdit } from './range';

/** Applies edits that are in order and do not overlap. As in the editor, new lines get the text's own line ends. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const index = new LineIndex(text);
  const eol = /\r\n|\n/.exec(text)?.[0] ?? '\n';
  let result = '';
  let copied = 0;
  for (const { range, text: inserted } of edits) {
    result +=
      text.slice(copied, index.offsetAt(range.startLine, range.startColumn)) + inserted.replace(/\r\n|\r|\n/g, eol);
    copied = index.offsetAt(range.endLine, range.endColumn);
  }
  return result + text.slice(copied);
}

/** A range as offsets. */
export interface OffsetRange {
  readonly start: number;
  readonly end: number;
}

export function spanOf(range: Range, index: LineIndex): OffsetRange {
  return {
    start: index.offsetAt(range.startLine, range.startColumn),
    end: index.offsetAt(range.endLine, range.endColumn),
  };
}

/**
 * Returns a function that maps a span through ordered edits. The span grows to cover a replacement that overlaps it,
 * but not text inserted at its edges.
 */
export function offsetMapperOf(text: string, edits: readonly TextEdit[]): (span: OffsetRange) => OffsetRange {
  const index = new LineIndex(text);
  const eol = /\r?\n/.exec(text)?.[0] ?? '\n';
  let shift = 0;
  const moves = edits.map((edit) => {
    const { start, end } = spanOf(edit.range, index);
    const newStart = start + shift;
    shift += edit.text.replace(/\r?\n/g, eol).length - (end - start);
    return { start, end, newStart, shift };
  });
  const move = (offset: number, side: keyof OffsetRange): number => {
    const isBefore = ({ start, end }: OffsetRange): boolean => start < offset || (side === 'start' && end === offset);
    const last = moves[partitionPoint(moves.length, (at) => isBefore(moves[at] as OffsetRange)) - 1];
    if (!last) return offset;
    if (offset >= last.end) return offset + last.shift;
    return side === 'start' ? last.newStart : last.end + last.shift;
  };
  return (span) => {
    const start = move(span.start, 'start');
    return { start, end: Math.max(start, move(span.end, 'end')) };
  };
}
