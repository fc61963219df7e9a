import { eachWithPath, type JsonPath, type Mistake } from '../../../declarations/contribution';
import {
  MATCHER_NAMES,
  type MatcherDeclaration,
  type PatternDeclaration,
  type ProblemMatchers,
} from '../../../declarations/matcherSchema';
import { didYouMean } from '../../../declarations/spelling';
import { messageOf } from '../../../unknowns';
import { unknownVariableIn } from './fileLocation';
import { matcherOf } from './matcher';
import { NAMED_MATCHERS } from './namedMatchers';

/** Without these a pattern finds nothing, which would pass for a clean result. */
const VITAL_GROUPS = ['file', 'location', 'line', 'message'] as const;

/** What the schema cannot tell. No pattern is run. */
export function mistakesInMatchers(matchers: ProblemMatchers | undefined, path: JsonPath): Mistake[] {
  return eachWithPath<string | MatcherDeclaration>(matchers, path).flatMap(([matcher, at]) => [
    ...(typeof matcher === 'string' ? inName(matcher, at) : inMatcher(matcher, at)),
  ]);
}

function* inName(name: string, path: JsonPath): Generator<Mistake> {
  if (NAMED_MATCHERS.has(name)) return;
  const advice = didYouMean(name, MATCHER_NAMES) || ` Choose from: ${MATCHER_NAMES.join(', ')}.`;
  yield { path, message: `Unknown problem matcher "${name}".${advice}` };
}

function* inMatcher(matcher: MatcherDeclaration, path: JsonPath): Generator<Mistake> {
  const { base, pattern, fileLocation } = matcher;
  if (base !== undefined) yield* inName(base, [...path, 'base']);
  else if (pattern === undefined) yield { path, message: 'A problem matcher needs a "pattern" or a "base".' };

  const variable = unknownVariableIn(fileLocation);
  if (variable) {
    const message = `${variable} is not known here. Use \${workspaceFolder} or \${cwd}.`;
    yield { path: [...path, 'fileLocation'], message };
  }

  const at = [...path, 'pattern'];
  if (typeof pattern === 'string') yield* inName(pattern, at);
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
  let count: number;
  try {
    new RegExp(pattern.regexp);
    // The empty alternative matches first, so the pattern's groups are listed without running it.
    count = new RegExp(`|${pattern.regexp}`).exec('')?.length ?? 0;
  } catch (error) {
    yield { path: [...path, 'regexp'], message: `${messageOf(error)}.` };
    return;
  }
  const key = VITAL_GROUPS.find((each) => (pattern[each] ?? 0) >= count);
  if (key) yield { path: [...path, 'regexp'], message: `The pattern has no group ${pattern[key]} for "${key}".` };
}
