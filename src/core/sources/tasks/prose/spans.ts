import { partitionPoint } from '../../../collections';
import type { OffsetRange } from '../../../model/text/applyEdits';

/** The span that contains an offset. The spans must be sorted and disjoint. */
export function spanAt<T extends OffsetRange>(spans: readonly T[], offset: number): T | undefined {
  const span = spans[partitionPoint(spans.length, (index) => (spans[index]?.end ?? 0) <= offset)];
  return span && span.start <= offset ? span : undefined;
}

/** A line without the white space around it. */
export interface TrimmedLine extends OffsetRange {
  readonly words: string;
  readonly indent: number;
}

export function* linesIn(text: string, { start, end }: OffsetRange): Generator<TrimmedLine> {
  const part = text.slice(start, end);
  for (let from = 0, to: number; from <= part.length; from = to + 1) {
    to = part.indexOf('\n', from);
    if (to < 0) to = part.length;
    const line = part.slice(from, to).trimEnd();
    const words = line.trimStart();
    const indent = line.length - words.length;
    yield { start: start + from + indent, end: start + from + line.length, words, indent };
  }
}
