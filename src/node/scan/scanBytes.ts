import { isAscii } from 'node:buffer';
import { charsetOf, decode, sniffCharset } from '../../core/content/charset';
import { isNotebookPath } from '../../core/markers/cells';
import type { Finding } from '../../core/markers/finding';
import { cellsOf, notebookOf } from '../../core/notebooks/ipynb';
import { rulesConcern, type ScanOptions } from '../../core/scan/scan';
import { taskNeedles } from '../../core/tasks/findTasks';
import { toEditorColumns } from '../content/columns';
import { describeContent } from '../content/description';
import { needleOffsets } from './needles';
import type { FolderSpec } from './protocol';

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
  const tagOffsets = isWide ? undefined : needleOffsets(bytes, taskNeedles(plan, path));
  if (tagOffsets?.length === 0 && !rulesConcern(plan, path)) return [];
  if (!isWide && isAscii(bytes)) return scan(path, bytes.toString('latin1'), { tagOffsets });
  if (encoding === undefined && !sniffed) return 'undecoded';

  // VS Code heeds a byte-order mark and `files.encoding`, but no declaration.
  const editorCharset = charsetOf(bytes, encoding);
  const charset = describeContent(path, bytes, plan.contentTypes, encoding)?.charset ?? editorCharset;
  const text = decode(bytes, charset);
  const findings = scan(path, text);
  return charset === editorCharset ? findings : toEditorColumns(findings, text, charset, editorCharset);
}
