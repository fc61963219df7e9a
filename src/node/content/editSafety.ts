import { isUtf8 } from 'node:buffer';
import { canEncode, decode, encode, hasInvalidBytes, sniffCharset } from '../../core/model/text/charset';
import { splitLines } from '../../core/model/text/lines';
import type { TextEdit } from '../../core/model/text/range';
import type { ContentDescription } from './contentDescription';

export interface EditableContent {
  readonly bytes: Uint8Array;
  readonly description: ContentDescription;
  /** The charset of the file's open document, or the charset that VS Code would open the file in. */
  readonly editorCharset: string;
}

/** A file's text in a charset that gives the same bytes back. */
export interface LosslessDecoding {
  readonly charset: string;
  readonly lines: readonly string[];
}

/** Why VS Code would damage a file by saving it with some edits. */
export interface EncodingHazard {
  readonly reason: string;
  /** A charset to reopen the file in, where the edits have the same positions and do no harm. */
  readonly remedy?: LosslessDecoding | undefined;
}

/** For bytes of an unknown charset. The first is the likelier; the second has a character for every byte. */
const SINGLE_BYTE = ['windows1252', 'iso88591'];
const ADVICE = 'Use Reopen with Encoding, or set files.encoding.';

const isAscii = (text: string): boolean => !/\P{ASCII}/u.test(text);

/** Returns a test for edits whose ranges refer to the text as the editor decodes it. */
export function encodingHazardsOf(
  content: EditableContent,
): (edits: readonly TextEdit[]) => EncodingHazard | undefined {
  const { bytes, description, editorCharset } = content;
  const { charset } = description;
  const charsetsDiffer = charset !== editorCharset;
  if (!charsetsDiffer && charset === 'utf8' && isUtf8(bytes)) return () => undefined;

  const seen = decode(bytes, editorCharset);
  const isMisread = charsetsDiffer && seen !== decode(bytes, charset);
  const isLossy = hasInvalidBytes(bytes, editorCharset);
  const reading = charsetsDiffer || isLossy ? losslessDecodingOf(content) : undefined;
  const seenLines = reading ? splitLines(seen) : [];

  return (edits) => {
    const inserted = edits.map(({ text }) => text).join('');
    const isPlain = isAscii(inserted);
    if (!isPlain && !canEncode(inserted, charset)) return { reason: `The fix has characters that ${charset} lacks.` };
    const isWrongCharset = isMisread || (charsetsDiffer && !isPlain);
    if (!isWrongCharset && !isLossy) return undefined;

    const fault = isWrongCharset
      ? `The file is ${charset}, but VS Code opens it as ${editorCharset}.`
      : `The file is not valid ${charset}, so saving it would lose characters.`;
    const isSafe =
      reading &&
      (isPlain || reading.charset === charset) &&
      edits.every((edit) => coversSameText(edit, seenLines, reading.lines));
    return { reason: `${fault} ${ADVICE}`, remedy: isSafe ? reading : undefined };
  };
}

function losslessDecodingOf({ bytes, description, editorCharset }: EditableContent): LosslessDecoding | undefined {
  // A byte-order mark would overrule the choice the next time that the file is read.
  if (sniffCharset(bytes)) return undefined;
  for (const charset of [description.charset, ...SINGLE_BYTE].filter((other) => other !== editorCharset)) {
    const text = decode(bytes, charset);
    if (encode(text, charset).equals(bytes)) return { charset, lines: splitLines(text) };
  }
  return undefined;
}

/** Whether an edit covers the same text in both decodings. Columns agree only as far as a line is ASCII. */
function coversSameText({ range }: TextEdit, seen: readonly string[], real: readonly string[]): boolean {
  const upToEnd = (lines: readonly string[]): string =>
    [...lines.slice(range.startLine, range.endLine), lines[range.endLine]?.slice(0, range.endColumn)].join('\n');
  const text = upToEnd(seen);
  return isAscii(text) && text === upToEnd(real);
}
