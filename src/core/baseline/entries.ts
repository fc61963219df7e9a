import type { AttributeValue } from '../markers/marker';
import { isObject } from '../unknowns';
import { VERSION } from './baselineSchema';

/** One line of a baseline. Only the path and the fingerprint are matched. The rest describes the problem. */
export interface Entry {
  readonly path: string;
  readonly source?: AttributeValue | undefined;
  readonly code?: AttributeValue | undefined;
  readonly message?: string | undefined;
  readonly fingerprint: string;
  readonly count: number;
}

/** Sorted, one problem a line and with no line numbers, so that it changes only when the problems do. */
export function formatEntries(entries: readonly Entry[]): string {
  const lines = entries.map(({ path, source, code, message, fingerprint, count }) =>
    JSON.stringify({ path, source, code, message, fingerprint, count: count > 1 ? count : undefined }),
  );
  const list = lines.length > 0 ? `[\n    ${lines.sort().join(',\n    ')}\n  ]` : '[]';
  return `{\n  "version": ${VERSION},\n  "problems": ${list}\n}\n`;
}

/** Reads leniently: a damaged file gives its intact lines, and a merge conflict gives the entries of both sides. */
export function entriesIn(text: string): Entry[] {
  const whole = jsonIn(text);
  if (isObject(whole) && Array.isArray(whole.problems)) return whole.problems.flatMap(asEntry);
  const lines = new Set(text.split('\n').map((line) => line.trim().replace(/,$/, '')));
  return [...lines].filter((line) => line.startsWith('{"')).flatMap((line) => asEntry(jsonIn(line)));
}

function asEntry(json: unknown): Entry[] {
  if (!isObject(json)) return [];
  const { path, source, code, message, fingerprint, count } = json;
  if (typeof path !== 'string' || typeof fingerprint !== 'string') return [];
  return [
    {
      path,
      source: asName(source),
      code: asName(code),
      message: typeof message === 'string' ? message : undefined,
      fingerprint,
      count: typeof count === 'number' && Number.isSafeInteger(count) && count > 1 ? count : 1,
    },
  ];
}

function asName(value: unknown): AttributeValue | undefined {
  return typeof value === 'string' || typeof value === 'number' ? value : undefined;
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
