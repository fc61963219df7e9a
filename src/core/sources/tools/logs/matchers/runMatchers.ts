import type { MatcherPatternDeclaration, ProblemMatchers } from '../../../../declarations/problemMatcherSchema';
import type { Severity } from '../../../../model/markers/marker';
import { placeAt, type RawFinding, type RawPath, type RawPlace } from '../../reading/rawReport';
import type { Layout, LayoutMatch } from '../layout';
import { matchersOf, searchHintsOf, type Matcher } from './matcher';
import { matcherWatch } from './matcherWatch';

/** The time limit is for this many lines, so that it also stops a pattern that is slow on each. */
const LINES_PER_BEAT = 10_000;

interface Compiled {
  /** Its place in the declared list. */
  readonly index: number;
  readonly steps: readonly { readonly pattern: MatcherPatternDeclaration; readonly expression: RegExp }[];
  findingOf(captures: Captures): RawFinding | undefined;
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
  const searchHints = searchHintsOf(matcher.fileLocation);
  return {
    index,
    steps: matcher.patterns.map((pattern) => ({ pattern, expression: new RegExp(pattern.regexp) })),
    findingOf: (captures) => findingOf(captures, sourced, searchHints),
  };
}

function matchesIn(lines: readonly string[], matchers: readonly Compiled[]): LayoutMatch[] {
  const matches: LayoutMatch[] = [];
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

function matchAt(lines: readonly string[], start: number, matcher: Compiled): LayoutMatch | undefined {
  const findings: RawFinding[] = [];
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

const KEYS = ['file', 'location', 'line', 'column', 'endLine', 'endColumn', 'severity', 'code', 'message'] as const;
const SEVERITIES = new Map<string, Severity>([
  ['error', 'error'],
  ['e', 'error'],
  ['warning', 'warning'],
  ['warn', 'warning'],
  ['w', 'warning'],
  ['info', 'info'],
  ['i', 'info'],
  ['note', 'info'],
  ['hint', 'info'],
]);

/** What the patterns of a matcher have taken from the lines so far. */
type Captures = Partial<Record<(typeof KEYS)[number], string>>;

/** The first line to give a value wins, except that messages add up. */
function withMatch(before: Captures, pattern: MatcherPatternDeclaration, match: RegExpExecArray): Captures {
  const captures = { ...before };
  for (const key of KEYS) {
    const value = match[pattern[key] ?? -1]?.trim();
    if (!value) continue;
    if (key === 'message' && before.message !== undefined) captures.message = `${before.message}\n${value}`;
    else captures[key] ??= value;
  }
  return captures;
}

/** Undefined unless a file, a message and a line were captured. */
function findingOf(
  captures: Captures,
  matcher: Matcher & { readonly source: string },
  searchHints: Omit<RawPath, 'written'>,
): RawFinding | undefined {
  const { file: written, message, code, severity = '' } = captures;
  if (written === undefined || message === undefined) return undefined;
  const file = { written, ...searchHints };
  const place = matcher.patterns[0]?.kind === 'file' ? { file } : placeOf(file, captures);
  const level = SEVERITIES.get(severity.toLowerCase()) ?? matcher.severity ?? 'error';
  return place && { message, severity: level, source: matcher.source, code, place };
}

function placeOf(file: RawPath, captures: Captures): RawPlace | undefined {
  const texts = captures.location?.split(',') ?? [captures.line, captures.column, captures.endLine, captures.endColumn];
  const [line, column, endLine, endColumn] = texts.map((text) => {
    const number = parseInt(text ?? '', 10);
    return Number.isSafeInteger(number) ? number : undefined;
  });
  if (line === undefined) return undefined;
  const hasEnd = column !== undefined && endColumn !== undefined;
  return placeAt(file, line, { column, ...(hasEnd && { endLine, endColumn }) });
}
