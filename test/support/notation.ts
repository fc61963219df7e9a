// 'let «x» = 1' is the text 'let x = 1' with a range on the x.
import { LineIndex } from '../../src/core/model/text/lines';
import type { Range } from '../../src/core/model/text/range';

export function parseMarked(marked: string): { text: string; range: Range | undefined } {
  const text = marked.replace(/[«»]/g, '');
  const start = marked.indexOf('«');
  return { text, range: start < 0 ? undefined : new LineIndex(text).rangeAt(start, marked.indexOf('»') - 1) };
}

export function mark(text: string, range: Range | undefined): string {
  if (!range) return text;
  const index = new LineIndex(text);
  const start = index.offsetAt(range.startLine, range.startColumn);
  const end = index.offsetAt(range.endLine, range.endColumn);
  return `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`;
}
