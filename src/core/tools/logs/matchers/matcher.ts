import { listOf } from '../../../collections';
import type { MatcherDeclaration, PatternDeclaration, ProblemMatchers } from '../../../declarations/matcherSchema';
import { oneLine } from '../../../text/wording';
import { NAMED_MATCHERS } from './namedMatchers';

/** A problem matcher with its names looked up and its defaults filled in. */
export interface Matcher extends Pick<MatcherDeclaration, 'source' | 'severity' | 'fileLocation'> {
  /** How error messages name the matcher. */
  readonly name: string;
  /** One pattern for each consecutive line. Empty if a name is unknown. */
  readonly patterns: readonly PatternDeclaration[];
}

export function matchersOf(declared: ProblemMatchers): Matcher[] {
  return listOf(declared).map(matcherOf);
}

export function matcherOf(declared: string | MatcherDeclaration): Matcher {
  const own = typeof declared === 'string' ? { base: declared } : declared;
  const { source, owner, severity, fileLocation, pattern } = { ...NAMED_MATCHERS.get(own.base ?? ''), ...own };
  const patterns = patternsOf(pattern);
  const reference = own.pattern ?? own.base;
  return {
    name: typeof reference === 'string' ? reference : oneLine(patterns.map(({ regexp }) => `/${regexp}/`).join(' ')),
    // "external" is what tasks.json calls no owner in particular.
    source: source ?? (owner === 'external' ? undefined : owner),
    severity,
    fileLocation,
    patterns,
  };
}

function patternsOf(pattern: MatcherDeclaration['pattern']): readonly PatternDeclaration[] {
  if (typeof pattern === 'string') return patternsOf(NAMED_MATCHERS.get(pattern)?.pattern);
  if (pattern === undefined || Array.isArray(pattern)) return pattern ?? [];
  const hasNoLine = pattern.location !== undefined || pattern.kind === 'file';
  // A message that starts with a number must not pass for the column.
  const column = Object.values(pattern).includes(3) ? undefined : 3;
  return [{ file: 1, message: 0, ...(!hasNoLine && { line: 2, column }), ...pattern, loop: false }];
}
