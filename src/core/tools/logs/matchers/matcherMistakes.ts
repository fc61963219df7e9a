import { eachWithPath, type JsonPath, type Mistake } from '../../../declarations/contribution';
import {
  MATCHER_NAMES,
  type MatcherDeclaration,
  type PatternDeclaration,
  type ProblemMatchers,
} from '../../../declarations/matcherSchema';
import { groupCountOf, inName, inPattern } from '../../checkMistakes';
import { unknownVariableIn } from './fileLocation';
import { matcherOf } from './matcher';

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
  const has = (key: keyof PatternDeclaration): boolean => patterns.some((each) => each[key] !== undefined);
  if (!has('file') || !has('message')) yield { path: at, message: 'The patterns need a "file" and a "message".' };
  else if (!has('line') && !has('location') && patterns[0]?.kind !== 'file') {
    yield { path: at, message: 'The patterns need a "line" or a "location", or the "kind" "file".' };
  }
}

function* inExpression(pattern: PatternDeclaration, path: JsonPath): Generator<Mistake> {
  const { regexp } = pattern;
  const at = [...path, 'regexp'];
  const [mistake] = inPattern(regexp, at);
  const key = mistake ? undefined : VITAL_GROUPS.find((each) => (pattern[each] ?? 0) > groupCountOf(regexp));
  if (mistake) yield mistake;
  if (key) yield { path: at, message: `The pattern has no group ${pattern[key]} for "${key}".` };
}
