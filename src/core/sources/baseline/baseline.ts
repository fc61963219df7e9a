import * as z from 'zod';
import { getOrCreate, groupBy } from '../../collections';
import {
  attributeText,
  comparePositions,
  descriptionOf,
  isMirrored,
  type AttributeValue,
  type Marker,
  type MarkerDraft,
} from '../../model/markers/marker';
import type { Lines } from '../../model/text/lines';
import { isObject, messageOf, tryParseJson } from '../../unknownValues';
import { asFormerly, codeOf, sourceOf } from '../tools/sourcesAndCodes';

/** Relative to the workspace folder. */
export const BASELINE_PATH = 'markers-baseline.json';
export const MAX_BASELINE_BYTES = 64 * 1024 * 1024;
export const MAX_MESSAGE_LENGTH = 200;

/** For each path, how many problems of each fingerprint are known. */
export type Baseline = ReadonlyMap<string, ReadonlyMap<string, number>>;

/** The problems of one file, with its text if it has one. */
export interface FileProblems {
  readonly path: string;
  readonly markers: readonly Marker[];
  readonly lines: Lines | undefined;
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
  const { data, error } = fileSchema.safeParse(json);
  if (!data) throw new Error(`"${error.issues[0]?.path.join('.')}" is wrong: ${error.issues[0]?.message}.`);

  const baseline = new Map<string, Map<string, number>>();
  for (const { path, fingerprint, count = 1 } of data.problems) {
    const counts = getOrCreate(baseline, path, () => new Map<string, number>());
    counts.set(fingerprint, (counts.get(fingerprint) ?? 0) + count);
  }
  return baseline;
}

export class NewerBaselineError extends Error {
  constructor() {
    super('It was written by a newer version of Marker Workbench.');
  }
}

/** @param kept entries of an earlier baseline */
export function formatBaseline(files: readonly FileProblems[], kept: readonly BaselineEntry[] = []): string {
  return formatEntries([...entriesOf(files), ...kept]);
}

export function entriesOf(files: readonly FileProblems[]): BaselineEntry[] {
  return files.flatMap(({ path, markers, lines }) => {
    const distinct = distinctAmong(markers).flatMap(([first]) => first ?? []);
    return [...groupBy(distinct, (marker) => fingerprintOf(marker, lines))].map(([fingerprint, alike]) => {
      const [{ source, code, message } = {}] = alike.map(({ attributes }) => attributes);
      const live = alike.filter(isMirrored).length;
      const count = Math.max(live, alike.length - live);
      return { path, source, code, message: String(message).slice(0, MAX_MESSAGE_LENGTH), fingerprint, count };
    });
  });
}

/** The ids of a file's problems that the baseline knows. If equal problems exceed its count, the first are known. */
export function knownAmong({ path, markers, lines }: FileProblems, baseline: Baseline): Set<string> {
  // A tool and its extension may both report one problem, so each side gets the full count.
  const [leftLive, leftOthers] = [new Map(baseline.get(path)), new Map(baseline.get(path))];
  const isKnown = (marker: Marker): boolean => {
    const left = isMirrored(marker) ? leftLive : leftOthers;
    const fingerprint = fingerprintOf(marker, lines);
    const count = left.get(fingerprint) ?? 0;
    left.set(fingerprint, count - 1);
    return count > 0;
  };
  const knownIds = (some: readonly Marker[]): string[] =>
    distinctAmong(some).flatMap((copies) => (copies[0] && isKnown(copies[0]) ? copies.map(({ id }) => id) : []));
  const known = new Set(knownIds(markers));
  // Match former rule names only against the counts that are left, so that one entry never hides two problems.
  const renamed = markers.flatMap((marker) => (known.has(marker.id) ? [] : (asFormerly(marker) ?? [])));
  for (const id of knownIds(renamed)) known.add(id);
  return known;
}

/** Groups identical problems, in order. A compiler repeats a header's warning for every file that includes it. */
function distinctAmong(markers: readonly Marker[]): Marker[][] {
  const keyOf = (marker: Marker): string =>
    marker.range
      ? JSON.stringify([isMirrored(marker), marker.range, sourceOf(marker), codeOf(marker), descriptionOf(marker)])
      : marker.id;
  return [...groupBy(markers.toSorted(comparePositions), keyOf).values()];
}

/** Hashes a problem's source, code, message and line text. Ignores white space, quotes and numbers in the message. */
export function fingerprintOf(marker: Marker, lines: Lines | undefined): string {
  const { range } = marker;
  return fingerprintAt(marker, range ? (lines?.[range.startLine] ?? '') : (attributeText(marker, 'path') ?? ''));
}

/** @param place the text of the problem's line */
export function fingerprintAt(marker: MarkerDraft, place: string): string {
  const message = descriptionOf(marker).replace(/\n.*/s, '').replace(/\d+/g, '#');
  return hashOf([sourceOf(marker), codeOf(marker), message, place.slice(0, 2000)].join('\0').replace(/[\s'"`;]+/g, ''));
}

/** Two 32-bit FNV-1a hashes with different offsets. It is part of the file format, so it must never change. */
export function hashOf(text: string): string {
  return [0x811c9dc5, 0x050c5d1f]
    .map((offset) => {
      let hash = offset;
      for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
      return (hash >>> 0).toString(16).padStart(8, '0');
    })
    .join('');
}

const VERSION = 1;

const entrySchema = z.object({ path: z.string(), fingerprint: z.string(), count: z.int().min(1).optional() });
const fileSchema = z.object({ version: z.literal(VERSION), problems: z.array(entrySchema) });

/** One line of a baseline. Only the path and the fingerprint are matched. The rest describes the problem. */
export interface BaselineEntry {
  readonly path: string;
  readonly source?: AttributeValue | undefined;
  readonly code?: AttributeValue | undefined;
  readonly message?: string | undefined;
  readonly fingerprint: string;
  readonly count: number;
}

/** Sorted, one problem a line and with no line numbers, so that it changes only when the problems do. */
export function formatEntries(entries: readonly BaselineEntry[]): string {
  const lines = entries.map(({ path, source, code, message, fingerprint, count }) =>
    JSON.stringify({ path, source, code, message, fingerprint, count: count > 1 ? count : undefined }),
  );
  const list = lines.length > 0 ? `[\n    ${lines.sort().join(',\n    ')}\n  ]` : '[]';
  return `{\n  "version": ${VERSION},\n  "problems": ${list}\n}\n`;
}

/** Reads leniently: a damaged file gives its intact lines, and a merge conflict gives the entries of both sides. */
export function entriesIn(text: string): BaselineEntry[] {
  const whole = tryParseJson(text);
  if (isObject(whole) && Array.isArray(whole.problems)) return whole.problems.flatMap(asEntry);
  const lines = new Set(text.split('\n').map((line) => line.trim().replace(/,$/, '')));
  return [...lines].filter((line) => line.startsWith('{"')).flatMap((line) => asEntry(tryParseJson(line)));
}

function asEntry(json: unknown): BaselineEntry[] {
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
