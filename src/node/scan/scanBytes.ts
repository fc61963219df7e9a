import { isAscii } from 'node:buffer';
import { sniffCharset } from '../../core/content/charset';
import type { Finding } from '../../core/markers/finding';
import { rulesConcern } from '../../core/scan/scan';
import { taskNeedles } from '../../core/tasks/findTasks';
import { decode } from '../content/codec';
import { toEditorColumns } from '../content/columns';
import { describeContent, editorCharsetOf } from '../content/description';
import { mayHold } from './needles';
import type { FolderSpec } from './protocol';

export type ScanText = (path: string, text: string) => Finding[];

/** The findings in a closed text file, at the ranges that they have in the editor. Decodes only what may have any. */
export function scanBytes(spec: FolderSpec, path: string, bytes: Buffer, scan: ScanText): Finding[] | 'undecoded' {
  const { plan, encoding } = spec;
  const sniffed = sniffCharset(bytes);
  const isWide = (sniffed ?? encoding)?.startsWith('utf16') === true;
  if (!isWide && !rulesConcern(plan, path) && !mayHold(bytes, taskNeedles(plan, path))) return [];
  if (!isWide && isAscii(bytes)) return scan(path, bytes.toString('latin1'));
  if (encoding === undefined && !sniffed) return 'undecoded';

  const editorCharset = editorCharsetOf(bytes, encoding);
  const charset = describeContent(path, bytes, plan.contentTypes, encoding)?.charset ?? editorCharset;
  const text = decode(bytes, charset);
  const findings = scan(path, text);
  return charset === editorCharset ? findings : toEditorColumns(findings, text, charset, editorCharset);
}
