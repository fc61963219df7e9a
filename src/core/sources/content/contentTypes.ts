import { getOrCreate, listOf } from '../../collections';
import type { ContentTypeDeclaration } from '../../declarations/contentTypesSchema';
import { declaredUnder, type Contribution, type Declared, type ReportMistake } from '../../declarations/contribution';
import { referenceCheck } from '../../declarations/references';
import { compileGlobs } from '../../globs';
import type { Folders } from '../../model/markers/folders';
import type { Resource } from '../../model/markers/resource';
import { compileExpression, type TextTest } from '../../model/text/textPattern';
import { lastName } from '../../paths';
import { messageOf } from '../../unknownValues';
import { LANGUAGES } from '../languages/languages';
import { startsMatlab } from '../languages/syntaxes/objectiveCOrMatlab';

const MAX_FIRST_LINE = 200;

const BY_SIGN = new Map(
  [...LANGUAGES].flatMap(([id, { fileHints }]) => fileHints.split(' ').map((sign) => [sign, id])),
);

/**
 * A file's content type. The path wins over the first line, and a declared type over a built-in one.
 * @param firstLine called only when the path does not tell.
 */
export function contentTypeOf(
  path: string,
  firstLine: () => string,
  declared: readonly ContentTypeDeclaration[],
): string | undefined {
  const name = lastName(path).toLowerCase();
  const builtIn = builtInByName(name);
  const byPath = choose(declared, (matcher) => matcher.hasPath(path, name), builtIn);
  if (byPath === 'objective-c' && byPath === builtIn && startsMatlab(firstLine())) return 'matlab';
  if (byPath !== undefined) return byPath;
  const line = firstLine().slice(0, MAX_FIRST_LINE);
  return choose(declared, (matcher) => matcher.firstLine?.(line) === true, builtInByLine(line) ?? builtInByStem(name));
}

/** Whether a content type is the wanted one, or has it among its bases. */
export function isContentType(
  id: string | undefined,
  wanted: string,
  declared: readonly ContentTypeDeclaration[],
): boolean {
  return ancestryOf(id, declared).includes(wanted);
}

/** A content type, its base, the base of that, and so on. */
export function ancestryOf(id: string | undefined, declared: readonly ContentTypeDeclaration[]): string[] {
  const baseOf = (child: string): string | undefined =>
    declared.find((type) => type.id === child && type.base)?.base ?? LANGUAGES.get(child)?.base;
  const ancestry: string[] = [];
  for (let next = id; next !== undefined && !ancestry.includes(next); next = baseOf(next)) ancestry.push(next);
  return ancestry;
}

function choose(
  declared: readonly ContentTypeDeclaration[],
  test: (matcher: TypeMatcher) => boolean,
  builtIn: string | undefined,
): string | undefined {
  const find = (isFallback: boolean): string | undefined =>
    declared.find((type) => Boolean(type.fallback) === isFallback && test(matcherOf(type)))?.id;
  return find(false) ?? builtIn ?? find(true);
}

function builtInByName(name: string): string | undefined {
  let id = BY_SIGN.get(`=${name}`);
  for (let dot = name.indexOf('.'); id === undefined && dot >= 0; dot = name.indexOf('.', dot + 1)) {
    id = BY_SIGN.get(name.slice(dot));
  }
  return id;
}

/** For `Dockerfile.dev` and `Makefile.am`. */
function builtInByStem(name: string): string | undefined {
  return BY_SIGN.get(`=${name.replace(/\..*/, '')}`);
}

function builtInByLine(line: string): string | undefined {
  if (line.startsWith('<?xml')) return 'xml';
  if (line.startsWith('<?php')) return 'php';
  if (/^<!doctype html/i.test(line)) return 'html';
  if (!line.startsWith('#!')) return undefined;
  const programs = line.toLowerCase().split(/\s+/);
  return programs.map((word) => BY_SIGN.get(`!${lastName(word).replace(/^#!|[\d.]+$/g, '')}`)).find(Boolean);
}

/** Throws on a bad pattern. Fallbacks are mostly installed languages, whose patterns VS Code runs as they are. */
function firstLineTestOf({ firstLine, fallback }: ContentTypeDeclaration): TextTest | undefined {
  if (firstLine === undefined) return undefined;
  if (!fallback) return compileExpression(firstLine);
  const pattern = new RegExp(firstLine);
  return (line) => pattern.test(line);
}

interface TypeMatcher {
  readonly hasPath: (path: string, lowerCaseName: string) => boolean;
  readonly firstLine: TextTest | undefined;
}

const matchers = new WeakMap<ContentTypeDeclaration, TypeMatcher>();

function matcherOf(type: ContentTypeDeclaration): TypeMatcher {
  return getOrCreate(matchers, type, compileMatcher);
}

function compileMatcher(type: ContentTypeDeclaration): TypeMatcher {
  const names = listOf(type.fileNames).map((name) => name.toLowerCase());
  const endings = listOf(type.extensions).map((extension) => extension.toLowerCase().replace(/^\*?\.?/, '.'));
  const matches = listOf(type.files).length > 0 ? compileGlobs(type.files) : () => false;
  return {
    hasPath: (path, name) => names.includes(name) || endings.some((ending) => name.endsWith(ending)) || matches(path),
    firstLine: firstLineTestOf(type),
  };
}

/** The valid content types of each workspace folder, in order of precedence. Types that share an id are combined. */
export type FolderContentTypes = ReadonlyMap<Resource, readonly ContentTypeDeclaration[]>;

export function resolveContentTypes(
  sources: readonly Contribution[],
  folders: Folders,
  report: ReportMistake,
): FolderContentTypes {
  const all = declaredUnder(sources, 'contentTypes');
  const values = all.map(({ value }) => value);
  const checkBase = referenceCheck('content type', [...LANGUAGES.keys(), ...values.map(({ id }) => id)], report);

  const isValid = (declared: Declared<ContentTypeDeclaration>): boolean => {
    const { id, base } = declared.value;
    try {
      firstLineTestOf(declared.value);
    } catch (error) {
      report(declared, ['firstLine'], `${messageOf(error)}.`);
      return false;
    }
    if (base === undefined) return true;
    if (!isContentType(base, id, values)) return checkBase(base, declared, ['base']);
    report(declared, ['base'], `"${id}" would be its own base.`);
    return false;
  };

  const valid = all.filter(isValid);
  return new Map(
    folders.settingScopes.map((resource) => [
      resource,
      valid.filter(({ source }) => (source.folder ?? resource) === resource).map(({ value }) => value),
    ]),
  );
}
