// What VS Code knows about languages, as content types.
import { parse } from 'jsonc-parser';
import { contentTypeSchema, type ContentTypeDeclaration } from '../../declarations/contentTypesSchema';
import { isObject } from '../../unknownValues';

/** From `files.associations`, where a pattern with no slash is for the file's name. */
export function associatedTypes(associations: unknown): ContentTypeDeclaration[] {
  return Object.entries(isObject(associations) ? associations : {}).flatMap(([pattern, id]) => {
    const files = /[*?[{/]/.test(pattern) ? { files: globOf(pattern) } : { fileNames: pattern };
    return contentTypeSchema.safeParse({ id, ...files }).data ?? [];
  });
}

/**
 * From an item of an extension's `contributes.languages`. Undefined if it is malformed.
 * @param configuration the text of its language configuration file.
 */
export function contributedType(
  language: Record<string, unknown>,
  configuration = '',
): ContentTypeDeclaration | undefined {
  const { id, extensions, filenames, filenamePatterns, firstLine } = language;
  const files = Array.isArray(filenamePatterns) ? filenamePatterns.map(String).map(globOf) : undefined;
  const comments = commentsOf(parse(configuration));
  return contentTypeSchema.safeParse({
    id,
    extensions,
    fileNames: filenames,
    files,
    firstLine,
    comments,
    fallback: true,
  }).data;
}

function globOf(pattern: string): string {
  return pattern.includes('/') ? pattern : `**/${pattern}`;
}

function commentsOf(configuration: unknown): ContentTypeDeclaration['comments'] {
  if (!isObject(configuration) || !isObject(configuration.comments)) return undefined;
  const { lineComment, blockComment } = configuration.comments;
  const line = markOf(isObject(lineComment) ? lineComment.comment : lineComment);
  const [open, close] = Array.isArray(blockComment) ? blockComment.map(markOf) : [];
  const block: [string, string] | undefined = open && close ? [open, close] : undefined;
  return (line ?? block) ? { line, block } : undefined;
}

function markOf(value: unknown): string | undefined {
  return (typeof value === 'string' && value.trim()) || undefined;
}
