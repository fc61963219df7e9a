import * as z from 'zod';
import { groupBy } from '../../collections';
import type { AttributeValue, MarkerDraft } from '../../model/markers/marker';
import { isObject, messageOf, tryParseJson } from '../../unknownValues';
import { compareContexts, pairByContext, type Context } from './contexts';
import { MAX_MESSAGE_LENGTH } from './messages';
import { sidesOf, type FileProblems } from './problems';

/** Relative to the workspace folder. */
export const BASELINE_PATH = 'markers-baseline.json';
export const MAX_BASELINE_BYTES = 64 * 1024 * 1024;

const VERSION = 1;

const entrySchema = z.object({ path: z.string(), fingerprint: z.string(), count: z.int().min(1).optional() });
const fileSchema = z.object({ version: z.literal(VERSION), problems: z.array(entrySchema) });

/** One line of a baseline. Versions up to 0.2.0 read only the path, the fingerprint and the count. */
export interface BaselineEntry {
  readonly path: string;
  readonly source?: AttributeValue | undefined;
  readonly code?: AttributeValue | undefined;
  readonly message?: string | undefined;
  readonly fingerprint: string;
  readonly count: number;
  /** Versions up to 0.2.0 wrote neither this nor contexts. */
  readonly lineHash?: string | undefined;
  /** At most one for each problem that it counts. */
  readonly contexts: readonly Context[];
  /** Keys that a later version may have added. They are written back. */
  readonly otherKeys?: object;
}

/** The entries of each path. */
export type Baseline = ReadonlyMap<string, readonly BaselineEntry[]>;

export function baselineOf(entries: readonly BaselineEntry[]): Baseline {
  return groupBy(entries, ({ path }) => path);
}

/** Throws an error that tells the user what is wrong with the file. */
export function parseBaseline(text: string): Baseline {
  if (/^<{7}/m.test(text)) throw new Error('It has a merge conflict. Resolve that, or record the baseline again.');
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new Error(`It is not valid JSON: ${messageOf(error)}.`, { cause: error });
  }
  if (isObject(json) && typeof json.version === 'number' && json.version > VERSION) throw new NewerBaselineError();
  const { error } = fileSchema.safeParse(json);
  if (error) throw new Error(`"${error.issues[0]?.path.join('.')}" is wrong: ${error.issues[0]?.message}.`);
  return baselineOf(listedIn(json) ?? []);
}

export class NewerBaselineError extends Error {
  constructor() {
    super('It was written by a newer version of Marker Workbench.');
  }
}

/** Reads leniently: a damaged file gives its intact lines, and a merge conflict gives the entries of both sides. */
export function entriesIn(text: string): BaselineEntry[] {
  const listed = listedIn(tryParseJson(text));
  if (listed) return listed;
  const lines = new Set(text.split('\n').map((line) => line.trim().replace(/,$/, '')));
  return [...lines].filter((line) => line.startsWith('{"')).flatMap((line) => asEntry(tryParseJson(line)));
}

function listedIn(json: unknown): BaselineEntry[] | undefined {
  return isObject(json) && Array.isArray(json.problems) ? json.problems.flatMap(asEntry) : undefined;
}

function asEntry(json: unknown): BaselineEntry[] {
  if (!isObject(json)) return [];
  const { path, source, code, message, fingerprint, count: written, lineHash, contexts, ...otherKeys } = json;
  if (typeof path !== 'string' || typeof fingerprint !== 'string') return [];
  const count = typeof written === 'number' && Number.isSafeInteger(written) && written > 1 ? written : 1;
  return [
    {
      path,
      source: asName(source),
      code: asName(code),
      message: asText(message),
      fingerprint,
      count,
      lineHash: asText(lineHash),
      contexts: asText(contexts)?.split(' ').slice(0, count) ?? [],
      otherKeys,
    },
  ];
}

function asName(value: unknown): AttributeValue | undefined {
  return typeof value === 'number' ? value : asText(value);
}

function asText(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/**
 * @param kept entries to write besides those of the files
 * @param earlier the baseline that this one replaces
 */
export function formatBaseline(
  files: readonly FileProblems[],
  kept: readonly BaselineEntry[] = [],
  earlier: readonly BaselineEntry[] = [],
): string {
  const recorded = new Map(earlier.map((entry) => [keyOf(entry), entry.contexts]));
  const entries = entriesOf(files).map((entry) => withEarlierContexts(entry, recorded.get(keyOf(entry)) ?? []));
  return formatEntries([...entries, ...kept]);
}

/** Keeps the contexts that still fit, so that an edit beside a problem does not change the file. */
function withEarlierContexts(entry: BaselineEntry, earlier: readonly Context[]): BaselineEntry {
  const today = entry.contexts.map((context) => ({ context }));
  const before = earlier.map((context) => ({ context }));
  const pairs = pairByContext(today, before);
  const contexts = today.map((one) => {
    const { context } = pairs.get(one) ?? one;
    const { shared, different } = compareContexts(context, one.context);
    return shared >= different ? context : one.context;
  });
  return { ...entry, contexts };
}

export function entriesOf(files: readonly FileProblems[]): BaselineEntry[] {
  return files.flatMap((file) => {
    const groups = sidesOf(file).flatMap((side) => [...groupBy(side, ({ fingerprint }) => fingerprint)]);
    // Of the two sides, the one with more problems counts.
    return [...new Map(groups.sort(([, a], [, b]) => a.length - b.length))].map(([fingerprint, alike]) => {
      const { source, code, message } = alike[0]?.marker.attributes ?? {};
      return {
        path: file.path,
        source,
        code,
        message: String(message).slice(0, MAX_MESSAGE_LENGTH),
        fingerprint,
        count: alike.length,
        lineHash: alike[0]?.lineHash,
        contexts: alike.flatMap(({ context }) => context ?? []),
      };
    });
  });
}

/**
 * Sorted, one problem a line and with no line numbers, so that it changes only when the problems do.
 * @param replaced the file's text so far, whose line ends and other keys are kept
 */
export function formatEntries(entries: readonly BaselineEntry[], replaced = ''): string {
  const lines = [...groupBy(entries, keyOf).values()].flatMap((parts) => {
    if (!parts[0]) return [];
    const { path, source, code, message, fingerprint, lineHash, otherKeys } = parts[0];
    const count = totalCountOf(parts) > 1 ? totalCountOf(parts) : undefined;
    const all = parts.flatMap((part) => part.contexts);
    const contexts = all.sort().join(' ') || undefined;
    return JSON.stringify({ path, source, code, message, fingerprint, count, lineHash, contexts, ...otherKeys });
  });
  const list = lines.length > 0 ? `[\n    ${lines.sort().join(',\n    ')}\n  ]` : '[]';
  const before = tryParseJson(replaced);
  const members = Object.entries({ version: VERSION, ...(isObject(before) && before), problems: undefined }).map(
    ([key, value]) => `  ${JSON.stringify(key)}: ${key === 'problems' ? list : JSON.stringify(value)}`,
  );
  return `{\n${members.join(',\n')}\n}\n`.replaceAll('\n', replaced.includes('\r\n') ? '\r\n' : '\n');
}

function keyOf({ path, fingerprint }: BaselineEntry): string {
  return `${fingerprint} ${path}`;
}

export function totalCountOf(entries: readonly BaselineEntry[]): number {
  return entries.reduce((sum, { count }) => sum + count, 0);
}

/** The problem as far as the entry describes it. */
export function draftOfEntry({ source = '', code = '', message = '' }: BaselineEntry): MarkerDraft {
  return { type: 'problem', attributes: { source, code, message } };
}
