import { declaredCharset, markedCharset, sniffCharset } from '../../core/content/charset';
import { ancestryOf, contentTypeOf } from '../../core/content/contentTypes';
import { firstLineOf } from '../../core/content/selector';
import type { ContentTypeDeclaration } from '../../core/declarations/contentTypesSchema';
import { decode } from './codec';
import { firstKnownCharset } from './encoding';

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
  const sniffed = sniffCharset(bytes);
  if (sniffed === 'binary') return undefined;
  const stated = sniffed ?? declaredCharset(bytes);
  const contentType = contentTypeOf(path, () => firstLineIn(bytes, encoding), declared);
  const ofType = ancestryOf(contentType, declared).map(
    (id) => declared.find((type) => type.id === id && type.charset)?.charset,
  );
  const charset = firstKnownCharset(stated, ...ofType, encoding);
  return { contentType, charset, byteOrderMark: markedCharset(bytes) !== undefined };
}

export function firstLineIn(bytes: Uint8Array, encoding: string | undefined): string {
  return firstLineOf(decode(bytes.subarray(0, HEAD_BYTES), editorCharsetOf(bytes, encoding)));
}

/** How VS Code opens a text file. It heeds a mark and `files.encoding`, but no declaration. */
export function editorCharsetOf(bytes: Uint8Array, encoding: string | undefined): string {
  return firstKnownCharset(sniffCharset(bytes), encoding);
}
