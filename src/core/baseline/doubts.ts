import { groupBy } from '../collections';
import type { Lines } from '../text/lines';
import { counted, listed, oneLine } from '../text/wording';
import { asFormerly } from '../tools/names';
import { forEachParallel } from '../turns';
import { entriesOf, fingerprintAt, MAX_MESSAGE_LENGTH, type FileProblems } from './baseline';
import type { Entry } from './entries';
import { speaksFor, toolNameOf, type Witness } from './witnesses';

const PARALLEL_FILES = 8;
const MAX_NAMED_SOURCES = 4;

/** Reads a file's lines. Gives undefined if the file exists but has no lines to compare, as a binary file. */
export type ReadLines = (path: string) => Promise<Lines | 'missing' | undefined>;

/** The entries of an earlier baseline, or the parts of their counts, that are not among today's problems. */
export function unmatchedAmong(earlier: readonly Entry[], files: readonly FileProblems[]): Entry[] {
  const renamed = files.map((file) => ({ ...file, markers: file.markers.flatMap((one) => asFormerly(one) ?? []) }));
  const keyOf = ({ path, fingerprint }: Entry): string => `${fingerprint} ${path}`;
  const left = new Map([...groupBy(entriesOf([...files, ...renamed]), keyOf)].map(([key, all]) => [key, sizeOf(all)]));
  return earlier.flatMap((entry) => {
    const found = Math.min(left.get(keyOf(entry)) ?? 0, entry.count);
    left.set(keyOf(entry), (left.get(keyOf(entry)) ?? 0) - found);
    return found < entry.count ? { ...entry, count: entry.count - found } : [];
  });
}

/** The unmatched entries whose problems may still exist, because no source that would report them has looked. */
export async function doubtfulAmong(
  unmatched: readonly Entry[],
  sources: readonly Witness[],
  readLines: ReadLines,
): Promise<Entry[]> {
  const unverified: Entry[] = [];
  const byPath = groupBy(unmatched, ({ path }) => path);
  await forEachParallel(byPath, PARALLEL_FILES, async ([path, entries]) => {
    let lines: ReturnType<ReadLines> | undefined;
    for (const entry of entries)
      if (!(await isGone(entry, sources, () => (lines ??= readLines(path))))) unverified.push(entry);
  });
  return unverified;
}

async function isGone(entry: Entry, sources: readonly Witness[], read: () => ReturnType<ReadLines>): Promise<boolean> {
  const { path } = entry;
  const tool = toolNameOf(problemOf(entry));
  const able = sources.filter((one) => speaksFor(one, tool) && one.reads(path) !== 'no');
  const readers = able.filter((one) => one.reads(path) === 'yes');
  if (readers.some((one) => !one.hasLookedAt(path))) return false;
  if (readers.some(({ tools }) => tools.has(tool))) return true;

  // The entry may come from an unknown source, such as an extension, so its line must be gone from the file too.
  if (able.some((one) => !one.hasLookedAt(path))) return false;
  const lines = await read();
  return lines === 'missing' || (able.length > 0 && lines !== undefined && !mayBeOn(lines, entry));
}

function mayBeOn(lines: Lines, entry: Entry): boolean {
  // The fingerprint cannot be recomputed from a missing or truncated message.
  if (entry.message === undefined || entry.message.length >= MAX_MESSAGE_LENGTH) return true;
  const problem = problemOf(entry);
  return ['', ...lines].some((line) => fingerprintAt(problem, line) === entry.fingerprint);
}

function problemOf({ source = '', code = '', message = '' }: Entry) {
  return { type: 'problem', attributes: { source, code, message } };
}

export function sizeOf(entries: readonly Entry[]): number {
  return entries.reduce((sum, { count }) => sum + count, 0);
}

/** "3 entries from eslint and tsc" */
export function describeEntries(entries: readonly Entry[]): string {
  const sources = [...new Set(entries.flatMap(({ source }) => (source ? oneLine(String(source), 40) : [])))].sort();
  const from = sources.length > 0 ? ` from ${listed(sources, MAX_NAMED_SOURCES)}` : '';
  return counted(sizeOf(entries), 'entry', 'entries') + from;
}
