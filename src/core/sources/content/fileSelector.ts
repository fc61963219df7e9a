import type { ContentTypeDeclaration } from '../../declarations/contentTypesSchema';
import { compileGlobs } from '../../globs';
import { contentTypeOf, isContentType } from './contentTypes';

/** A set of files: those that pass the globs and have one of the content types. An empty list allows all. */
export interface FileSelector {
  readonly files: readonly string[];
  readonly contentTypes: readonly string[];
}

/** Without `firstLine`, tells whether the file could be selected, and so is worth reading. */
export type FileTest = (path: string, firstLine?: () => string) => boolean;

export function compileSelector(selector: FileSelector, declared: readonly ContentTypeDeclaration[]): FileTest {
  const matches = compileGlobs(selector.files);
  if (selector.contentTypes.length === 0) return matches;
  return (path, firstLine) => {
    if (!matches(path)) return false;
    const guess = { needsText: false };
    const noLine = (): string => {
      guess.needsText = true;
      return '';
    };
    const type = contentTypeOf(path, firstLine ?? noLine, declared);
    return guess.needsText || selector.contentTypes.some((wanted) => isContentType(type, wanted, declared));
  };
}

export function firstLineOf(text: string): string {
  return /^.{0,200}/.exec(text)?.[0] ?? '';
}
