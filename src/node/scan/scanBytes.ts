import iconv from 'iconv-lite';
import { isAscii } from 'node:buffer';
import { groupBy } from '../../core/collections';
import type { Finding } from '../../core/model/markers/marker';
import { isNotebookPath } from '../../core/model/markers/notebookCells';
import { cellsOf, notebookOf } from '../../core/model/notebooks/ipynb';
import { charsetOf, decode, sniffCharset } from '../../core/model/text/charset';
import { splitLines } from '../../core/model/text/lines';
import { rangeOf } from '../../core/model/text/range';
import { needsFullSearch, type ScanOptions } from '../../core/sources/scan/scan';
import { taskPrefilterOf } from '../../core/sources/tasks/findTasks';
import { describeContent } from '../content/contentDescription';
import type { FolderSpec } from './protocol';
import { needleOffsets } from './tagSearch';

export type ScanText = (path: string, text: string, options?: ScanOptions) => Finding[];

/** The findings in a closed text file, at the ranges that they have in the editor. Decodes only what may have any. */
export function scanBytes(
  spec: FolderSpec,
  path: string,
  bytes: Buffer,
  scan: ScanText,
): Finding[] | 'undecoded' | 'damaged' {
  const { plan, encoding } = spec;
  const sniffed = sniffCharset(bytes);
  if (isNotebookPath(path)) {
    // JSON is Unicode, and may hold a tag as escapes.
    const cells = cellsOf(decode(bytes));
    return cells ? scan(path, notebookOf(cells)) : 'damaged';
  }
  const isWide = (sniffed ?? encoding)?.startsWith('utf16') === true;
  const tagOffsets = isWide ? undefined : needleOffsets(bytes, taskPrefilterOf(plan, path));
  if (tagOffsets?.length === 0 && !needsFullSearch(plan, path)) return [];
  if (!isWide && isAscii(bytes)) return scan(path, bytes.toString('latin1'), { tagOffsets });
  if (encoding === undefined && !sniffed) return 'undecoded';

  // VS Code heeds a byte-order mark and `files.encoding`, but no declaration.
  const editorCharset = charsetOf(bytes, encoding);
  const charset = describeContent(path, bytes, plan.contentTypes, encoding)?.charset ?? editorCharset;
  const text = decode(bytes, charset);
  const findings = scan(path, text);
  return charset === editorCharset ? findings : toEditorColumns(findings, text, charset, editorCharset);
}

/** Moves findings in a text that was read as `charset` to where their bytes are when it is opened as `editorCharset`. */
function toEditorColumns(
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
