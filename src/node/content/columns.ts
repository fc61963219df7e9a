import iconv from 'iconv-lite';
import { groupBy } from '../../core/collections';
import type { Finding } from '../../core/markers/finding';
import { splitLines } from '../../core/text/lines';
import { rangeOf } from '../../core/text/range';

/** Moves findings in a text that was read as `charset` to where their bytes are when it is opened as `editorCharset`. */
export function toEditorColumns(
  findings: readonly Finding[],
  text: string,
  charset: string,
  editorCharset: string,
): Finding[] {
  const lines = splitLines(text);
  const ends = findings.flatMap(({ range }) =>
    range
      ? [
          { line: range.startLine, column: range.startColumn },
          { line: range.endLine, column: range.endColumn },
        ]
      : [],
  );
  const moved = new Map<string, number>();
  for (const [line, onLine] of groupBy(ends, (end) => end.line)) {
    let [from, width] = [0, 0];
    for (const { column } of onLine.sort((a, b) => a.column - b.column)) {
      width += iconv.decode(iconv.encode(lines[line]?.slice(from, column) ?? '', charset), editorCharset).length;
      moved.set(`${line}:${column}`, width);
      from = column;
    }
  }
  const at = (line: number, column: number) => [line, moved.get(`${line}:${column}`) ?? column] as const;
  return findings.map(({ range, ...rest }) => ({
    ...rest,
    range: range && rangeOf(...at(range.startLine, range.startColumn), ...at(range.endLine, range.endColumn)),
  }));
}
