import { readFileSync, realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { BYTE_ORDER_MARK } from '../core/model/text/byteOrderMark';
import { canEncode, decode, encode } from '../core/model/text/charset';
import { describeContent } from '../node/content/contentDescription';
import type { FolderSpec } from '../node/scan/protocol';
import { writeAtomically } from '../node/storage/atomicWrite';
import { whenFree } from '../node/storage/heldFiles';
import { WriteGuard } from '../node/writeGuard';

/** A file's text, and a way to replace the text that keeps the file's encoding. */
export interface TextFile {
  readonly text: string;
  readonly byteOrderMark: boolean;
  readonly charset: string;
  /** Its bytes are those of its text in UTF-8, as they are for plain ASCII in most encodings. */
  readonly isUtf8: boolean;
  /** Absolute, after all links. */
  readonly realPath: string;
  /** Throws if the file must not be written, or anything would be lost. Otherwise returns the function that writes. */
  prepare(text: string, byteOrderMark?: boolean): () => Promise<void>;
}

export function openTextFile(root: string, path: string, spec: FolderSpec): TextFile {
  // Replacing a link would cut it off from its target.
  const file = realpathSync.native(`${root}/${path}`);
  const bytes = readFileSync(file);
  const description = describeContent(path, bytes, spec.plan.contentTypes, spec.encoding);
  if (!description) throw new Error('It is not text.');
  const { charset, byteOrderMark } = description;
  const original = decode(bytes, charset);

  const prepare = (text: string, hasMark = byteOrderMark): (() => Promise<void>) => {
    const guard = new WriteGuard([root]);
    guard.check(file);
    if (!encode(original, charset, byteOrderMark).equals(bytes)) {
      throw new Error(`Saving it as ${charset} would change other bytes. Set files.encoding to the file's encoding.`);
    }
    if (!canEncode(text, charset)) throw new Error(`The fix has characters that ${charset} lacks.`);
    return async () => {
      guard.check(file);
      if (!(await whenFree(file, () => readFile(file))).equals(bytes))
        throw new Error('It has changed in the meantime.');
      await writeAtomically(file, encode(text, charset, hasMark), statSync(file));
    };
  };
  return {
    text: original,
    byteOrderMark,
    charset,
    get isUtf8() {
      return encode(original, 'utf8', byteOrderMark).equals(bytes);
    },
    realPath: file,
    prepare,
  };
}

/** The text with its byte-order mark, as tools and diffs see it. */
export function textWithBom({ text, byteOrderMark }: Pick<TextFile, 'text' | 'byteOrderMark'>): string {
  return byteOrderMark ? BYTE_ORDER_MARK + text : text;
}
