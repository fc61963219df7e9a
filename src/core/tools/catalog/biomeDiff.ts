import { LineIndex, splitLines } from '../../text/lines';
import { fieldsOf, integerOf, itemsOf, objectsOf, stringOf, type Fields } from '../reading/fields';
import type { WrittenFix } from '../reading/writtenReport';

interface Change {
  start: number;
  end: number;
  text: string;
}

/**
 * The edits of one of Biome's diffs, or none if it does not fit the source. Biome prints invisible characters and some
 * symbols as others, so its source is no true copy. Each edit quotes its lines, which the file can then contradict.
 */
export function editsOfDiff(diff: Fields, source: string): WrittenFix['edits'] {
  const mark = /^[\ufeff\ufffd]/.test(source) ? 1 : 0;
  const text = source.slice(mark);
  const [index, lines] = [new LineIndex(text), splitLines(text)];
  return changesOf(diff, source).map((change) => {
    const range = index.rangeAt(Math.max(change.start - mark, 0), Math.max(change.end - mark, 0));
    const span = {
      unit: 'utf16',
      line: range.startLine + 1,
      column: range.startColumn + 1,
      endLine: range.endLine + 1,
      endColumn: range.endColumn + 1,
    } as const;
    return {
      span,
      text: change.start < mark ? change.text.replace(/^[\ufeff\ufffd]/, '') : change.text,
      quotes: [{ span, text: lines.slice(range.startLine, range.endLine + 1).join('\n') }],
    };
  });
}

/** A diff's steps name bytes of a dictionary, or a number of unchanged lines that it leaves out. */
function changesOf({ dictionary, ops }: Fields, source: string): Change[] {
  const bytes = new TextEncoder().encode(stringOf(dictionary) ?? '');
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const changes: Change[] = [];
  let at = 0;
  for (const { diffOp, equalLines } of objectsOf(ops)) {
    if (equalLines) {
      // The steps on either side leave out the line ends next to these lines too.
      for (let left = integerOf(fieldsOf(equalLines).line_count) ?? 0; left >= 0; left--) {
        at = source.indexOf('\n', at) + 1;
        if (at === 0) return [];
      }
      continue;
    }
    const { equal, insert, delete: removal } = fieldsOf(diffOp);
    const [from = 0, to = 0] = itemsOf(fieldsOf(equal ?? insert ?? removal).range).map(integerOf);
    const text = decoder.decode(bytes.subarray(from, to));
    if (!insert && !source.startsWith(text, at)) return [];
    const end = insert ? at : at + text.length;
    if (!equal) {
      const last = changes.at(-1);
      const inserted = insert ? text : '';
      if (last?.end === at) Object.assign(last, { end, text: last.text + inserted });
      else changes.push({ start: at, end, text: inserted });
    }
    at = end;
  }
  return at === source.length ? changes : [];
}
