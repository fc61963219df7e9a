import type { PatternDeclaration } from '../../../declarations/matcherSchema';
import type { Severity } from '../../../markers/marker';
import { placeAt, type WrittenFinding, type WrittenPath, type WrittenPlace } from '../../reading/writtenReport';
import type { Matcher } from './matcher';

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
export type Captures = Partial<Record<(typeof KEYS)[number], string>>;

/** The first line to give a value wins, except that messages add up. */
export function withMatch(before: Captures, pattern: PatternDeclaration, match: RegExpExecArray): Captures {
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
export function findingOf(
  captures: Captures,
  matcher: Matcher & { readonly source: string },
  searchHints: Omit<WrittenPath, 'written'>,
): WrittenFinding | undefined {
  const { file: written, message, code, severity = '' } = captures;
  if (written === undefined || message === undefined) return undefined;
  const file = { written, ...searchHints };
  const place = matcher.patterns[0]?.kind === 'file' ? { file } : placeOf(file, captures);
  const level = SEVERITIES.get(severity.toLowerCase()) ?? matcher.severity ?? 'error';
  return place && { message, severity: level, source: matcher.source, code, place };
}

function placeOf(file: WrittenPath, captures: Captures): WrittenPlace | undefined {
  const texts = captures.location?.split(',') ?? [captures.line, captures.column, captures.endLine, captures.endColumn];
  const [line, column, endLine, endColumn] = texts.map((text) => {
    const number = parseInt(text ?? '', 10);
    return Number.isSafeInteger(number) ? number : undefined;
  });
  if (line === undefined) return undefined;
  const hasEnd = column !== undefined && endColumn !== undefined;
  return placeAt(file, line, { column, ...(hasEnd && { endLine, endColumn }) });
}
