import type { PatternDeclaration, ProblemMatchers } from '../../declarations/matcherSchema';
import type { WrittenFinding } from '../reading/writtenReport';
import type { Layout, Passage } from './layout';
import { findingOf, withMatch, type Captures } from './matchers/captures';
import { whereaboutsOf } from './matchers/fileLocation';
import { matchersOf, type Matcher } from './matchers/matcher';
import { matcherWatch } from './matchers/matcherWatch';

/** The time limit is for this many lines, so that it also stops a pattern that is slow on each. */
const LINES_PER_BEAT = 10_000;

interface Compiled {
  /** Its place in the declared list. */
  readonly index: number;
  readonly steps: readonly { readonly pattern: PatternDeclaration; readonly expression: RegExp }[];
  findingOf(captures: Captures): WrittenFinding | undefined;
}

/** @param tool the source of findings whose matcher names none */
export function layoutOfMatchers(matchers: ProblemMatchers, tool: string): Layout {
  // Of the matchers that end on the same line, the longest is tried first, and then the first declared.
  const compiled = matchersOf(matchers)
    .map((matcher, index) => compile(matcher, index, tool))
    .sort((a, b) => b.steps.length - a.steps.length);
  return (lines) => {
    try {
      return matchesIn(lines, compiled);
    } finally {
      matcherWatch()?.leave();
    }
  };
}

function compile(matcher: Matcher, index: number, tool: string): Compiled {
  const sourced = { ...matcher, source: matcher.source ?? tool };
  const searchHints = whereaboutsOf(matcher.fileLocation);
  return {
    index,
    steps: matcher.patterns.map((pattern) => ({ pattern, expression: new RegExp(pattern.regexp) })),
    findingOf: (captures) => findingOf(captures, sourced, searchHints),
  };
}

function matchesIn(lines: readonly string[], matchers: readonly Compiled[]): Passage[] {
  const matches: Passage[] = [];
  const watch = matcherWatch();
  let free = 0;
  for (let end = 1; end <= lines.length; end++) {
    if (end % LINES_PER_BEAT === 1) watch?.beat();
    for (const matcher of matchers) {
      const start = end - matcher.steps.length;
      if (start < free) continue;
      watch?.turnTo(matcher.index);
      const match = matchAt(lines, start, matcher);
      if (!match) continue;
      matches.push(match);
      free = match.end;
    }
  }
  return matches;
}

function matchAt(lines: readonly string[], start: number, matcher: Compiled): Passage | undefined {
  const findings: WrittenFinding[] = [];
  let captures: Captures = {};
  let end = start;
  for (const { pattern, expression } of matcher.steps.slice(0, -1)) {
    const match = expression.exec(lines[end++] ?? '');
    if (!match) return undefined;
    captures = withMatch(captures, pattern, match);
  }
  const last = matcher.steps.at(-1);
  while (last && end < lines.length) {
    const match = last.expression.exec(lines[end] ?? '');
    const finding = match && matcher.findingOf(withMatch(captures, last.pattern, match));
    if (!match || (!finding && findings.length === 0)) break;
    if (finding) findings.push(finding);
    end++;
    if (!last.pattern.loop) break;
  }
  return findings.length > 0 ? { start, end, findings } : undefined;
}
