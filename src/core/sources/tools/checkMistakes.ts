import type { CheckDeclaration, IgnoreComment } from '../../declarations/checkSchema';
import { eachWithPath, type JsonPath, type Mistake } from '../../declarations/contribution';
import { didYouMean } from '../../declarations/didYouMean';
import {
  MATCHER_NAMES,
  type MatcherDeclaration,
  type MatcherPatternDeclaration,
  type ProblemMatchers,
} from '../../declarations/problemMatcherSchema';
import { messageOf } from '../../unknownValues';
import { CATALOG } from './catalog';
import { takesFile, usesVariable } from './checkCommand';
import { FORMAT_IDS } from './formats/documentFormats';
import { matcherOf, unknownVariableIn } from './logs/matchers/matcher';
import { builtInToolOf } from './resolveCheck';

/** The mistakes in a check that the schema cannot find, apart from those in problem matchers. */
export function* mistakesInCheck(check: CheckDeclaration): Generator<Mistake> {
  const toolIds = CATALOG.map(({ declaration }) => declaration.id);
  for (const [id, path] of eachWithPath(check.tool, ['tool'])) yield* inName('tool', id, toolIds, path);
  for (const [id, path] of eachWithPath(check.format, ['format'])) yield* inName('format', id, FORMAT_IDS, path);
  for (const code of Object.keys(check.columnsByCode ?? {})) yield* inPattern(code, ['columnsByCode', code]);
  if (check.unformatted !== undefined) yield* inUnformatted(check.unformatted);

  for (const [sign, path] of eachWithPath(check.stoppedEarly, ['stoppedEarly'])) {
    for (const key of ['code', 'message', 'output'] as const) yield* inPattern(sign[key] ?? '', [...path, key]);
    const isOfFinding = [sign.code, sign.message, sign.severity, sign.files].some((value) => value !== undefined);
    if (isOfFinding === (sign.output !== undefined))
      yield { path, message: 'A sign needs either "output", or some of "code", "message", "severity" and "files".' };
  }
  const fixing = check.fix?.command ?? (check.fix?.options && !builtInToolOf(check) ? check.command : undefined);
  if (fixing && !usesVariable(fixing, 'files'))
    yield { path: ['fix'], message: 'A command that fixes must be a list with ${files}, and change only those files.' };
  if (check.ignoreComment) yield* inIgnoreComment(check.ignoreComment, ['ignoreComment']);
  if (check.configs && takesFile(check))
    yield { path: ['command'], message: 'A detected tool checks the whole folder. Put ${file} in "fileCommand".' };
  for (const key of ['cwd', 'runOn'] as const) {
    if (check.configs && check[key] !== undefined)
      yield { path: [key], message: `A check with "configs" is a detected tool, and takes no "${key}".` };
  }
}

function* inIgnoreComment(comment: IgnoreComment, path: JsonPath): Generator<Mistake> {
  if (comment.above === undefined && comment.atEnd === undefined)
    yield { path, message: 'An ignore comment needs "above" or "atEnd".' };
  for (const key of ['above', 'atEnd'] as const) {
    if (/^(?:[\s#]|\/[/*]|<!--|--|\$\{)|[\r\n]/.test(comment[key] ?? ''))
      yield { path: [...path, key], message: 'Write one line that begins with the tool’s word, without "#" or "//".' };
  }
  yield* inPattern(comment.except ?? '', [...path, 'except']);
}

function* inName(noun: string, id: string, known: readonly string[], path: JsonPath): Generator<Mistake> {
  if (known.includes(id)) return;
  yield { path, message: `Unknown ${noun} "${id}".${didYouMean(id, known) || ` Choose from: ${known.join(', ')}.`}` };
}

function* inUnformatted(pattern: string): Generator<Mistake> {
  const path = ['unformatted'];
  const [mistake] = inPattern(pattern, path);
  if (mistake) yield mistake;
  else if (groupCountOf(pattern) === 0)
    yield { path, message: 'It needs a group, in parentheses, for the name of the file.' };
}

function* inPattern(pattern: string, path: JsonPath): Generator<Mistake> {
  try {
    new RegExp(pattern);
  } catch (error) {
    yield { path, message: `${messageOf(error)}.` };
  }
}

/** The empty alternative matches first, so the groups are counted without running the pattern. */
function groupCountOf(pattern: string): number {
  return (new RegExp(`|${pattern}`).exec('')?.length ?? 1) - 1;
}

/** Without these a pattern finds nothing, which would pass for a clean result. */
const VITAL_GROUPS = ['file', 'location', 'line', 'message'] as const;

/** The mistakes that the schema cannot find. No pattern is run. */
export function mistakesInMatchers(matchers: ProblemMatchers | undefined, path: JsonPath): Mistake[] {
  return eachWithPath<string | MatcherDeclaration>(matchers, path).flatMap(([matcher, at]) => [
    ...(typeof matcher === 'string' ? inName('problem matcher', matcher, MATCHER_NAMES, at) : inMatcher(matcher, at)),
  ]);
}

function* inMatcher(matcher: MatcherDeclaration, path: JsonPath): Generator<Mistake> {
  const { base, pattern, fileLocation } = matcher;
  if (base !== undefined) yield* inName('problem matcher', base, MATCHER_NAMES, [...path, 'base']);
  else if (pattern === undefined) yield { path, message: 'A problem matcher needs a "pattern" or a "base".' };

  const variable = unknownVariableIn(fileLocation);
  if (variable) {
    const message = `${variable} is not known here. Use \${workspaceFolder} or \${cwd}.`;
    yield { path: [...path, 'fileLocation'], message };
  }

  const at = [...path, 'pattern'];
  if (typeof pattern === 'string') yield* inName('problem matcher', pattern, MATCHER_NAMES, at);
  if (typeof pattern !== 'object') return;
  const { patterns } = matcherOf(matcher);
  for (const [index, each] of patterns.entries()) {
    const own = Array.isArray(pattern) ? [...at, index] : at;
    yield* inExpression(each, own);
    if (each.loop && index < patterns.length - 1) {
      yield { path: [...own, 'loop'], message: 'Only the last pattern can loop.' };
    }
    if (each.kind && index > 0) yield { path: [...own, 'kind'], message: 'Only the first pattern can have a "kind".' };
  }
  const has = (key: keyof MatcherPatternDeclaration): boolean => patterns.some((each) => each[key] !== undefined);
  if (!has('file') || !has('message')) yield { path: at, message: 'The patterns need a "file" and a "message".' };
  else if (!has('line') && !has('location') && patterns[0]?.kind !== 'file') {
    yield { path: at, message: 'The patterns need a "line" or a "location", or the "kind" "file".' };
  }
}

function* inExpression(pattern: MatcherPatternDeclaration, path: JsonPath): Generator<Mistake> {
  const { regexp } = pattern;
  const at = [...path, 'regexp'];
  const [mistake] = inPattern(regexp, at);
  const key = mistake ? undefined : VITAL_GROUPS.find((each) => (pattern[each] ?? 0) > groupCountOf(regexp));
  if (mistake) yield mistake;
  if (key) yield { path: at, message: `The pattern has no group ${pattern[key]} for "${key}".` };
}
