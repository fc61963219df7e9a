import type { ContentTypeDeclaration } from '../../core/declarations/contentTypesSchema';
import { charsetOf, declaredCharset, decode, hasByteOrderMark, isBinary } from '../../core/model/text/charset';
import { ancestryOf, contentTypeOf } from '../../core/sources/content/contentTypes';
import { firstLineOf } from '../../core/sources/content/fileSelector';

/** Holds a first line of 200 characters in any charset. */
const HEAD_BYTES = 1024;

export interface ContentDescription {
  readonly contentType: string | undefined;
  /** As in `files.encoding`, but `utf8` with or without a mark. */
  readonly charset: string;
  readonly byteOrderMark: boolean;
}

/**
 * The charset is that of the mark, then of the file's own declaration, then of its content type, then `encoding`.
 * Undefined for a binary file.
 */
export function describeContent(
  path: string,
  bytes: Uint8Array,
  declared: readonly ContentTypeDeclaration[] = [],
  encoding?: string,
): ContentDescription | undefined {
  if (isBinary(bytes)) return undefined;
  const contentType = contentTypeOf(path, () => firstLineIn(bytes, encoding), declared);
  const ofType = ancestryOf(contentType, declared).map(
    (id) => declared.find((type) => type.id === id && type.charset)?.charset,
  );
  const charset = charsetOf(bytes, declaredCharset(bytes), ...ofType, encoding);
  return { contentType, charset, byteOrderMark: hasByteOrderMark(bytes) };
}

export function firstLineIn(bytes: Uint8Array, encoding: string | undefined): string {
  return firstLineOf(decode(bytes.subarray(0, HEAD_BYTES), encoding));
}
