import { groupBy } from '../../collections';
import { forEachParallel } from '../../concurrency';
import type { Lines } from '../../model/text/lines';
import { counted, listed, oneLine } from '../../model/text/wording';
import { asFormerly } from '../tools/sourcesAndCodes';
import { entriesOf, fingerprintAt, MAX_MESSAGE_LENGTH, type BaselineEntry, type FileProblems } from './baseline';
import { coversTool, toolNameOf, type SourceCoverage } from './sourceCoverage';

const PARALLEL_FILES = 8;
const MAX_NAMED_SOURCES = 4;

/** Reads a file's lines. Gives undefined if the file exists but has no lines to compare, as a binary file. */
export type ReadLines = (path: string) => Promise<Lines | 'missing' | undefined>;

/** The entries of an earlier baseline, or the parts of their counts, that are not among today's problems. */
export function unmatchedAmong(earlier: readonly BaselineEntry[], files: readonly FileProblems[]): BaselineEntry[] {
  const renamed = files.map((file) => ({ ...file, markers: file.markers.flatMap((one) => asFormerly(one) ?? []) }));
  const keyOf = ({ path, fingerprint }: BaselineEntry): string => `${fingerprint} ${path}`;
  const left = new Map(
    [...groupBy(entriesOf([...files, ...renamed]), keyOf)].map(([key, all]) => [key, totalCountOf(all)]),
  );
  return earlier.flatMap((entry) => {
    const found = Math.min(left.get(keyOf(entry)) ?? 0, entry.count);
    left.set(keyOf(entry), (left.get(keyOf(entry)) ?? 0) - found);
    return found < entry.count ? { ...entry, count: entry.count - found } : [];
  });
}

/** The unmatched entries whose problems may still exist, because no source that would report them has looked. */
export async function unverifiedAmong(
  unmatched: readonly BaselineEntry[],
  sources: readonly SourceCoverage[],
  readLines: ReadLines,
): Promise<BaselineEntry[]> {
  const unverified: BaselineEntry[] = [];
  const byPath = groupBy(unmatched, ({ path }) => path);
  await forEachParallel(byPath, PARALLEL_FILES, async ([path, entries]) => {
    let lines: ReturnType<ReadLines> | undefined;
    for (const entry of entries)
      if (!(await isGone(entry, sources, () => (lines ??= readLines(path))))) unverified.push(entry);
  });
  return unverified;
}

async function isGone(
  entry: BaselineEntry,
  sources: readonly SourceCoverage[],
  read: () => ReturnType<ReadLines>,
): Promise<boolean> {
  const { path } = entry;
  const tool = toolNameOf(problemOf(entry));
  const able = sources.filter((one) => coversTool(one, tool) && one.reads(path) !== 'no');
  const readers = able.filter((one) => one.reads(path) === 'yes');
  if (readers.some((one) => !one.hasLookedAt(path))) return false;
  if (readers.some(({ tools }) => tools.has(tool))) return true;

  // The entry may come from an unknown source, such as an extension, so its line must be gone from the file too.
  if (able.some((one) => !one.hasLookedAt(path))) return false;
  const lines = await read();
  return lines === 'missing' || (able.length > 0 && lines !== undefined && !mayBeOn(lines, entry));
}

function mayBeOn(lines: Lines, entry: BaselineEntry): boolean {
  // The fingerprint cannot be recomputed from a missing or truncated message.
  if (entry.message === undefined || entry.message.length >= MAX_MESSAGE_LENGTH) return true;
  const problem = problemOf(entry);
  return ['', ...lines].some((line) => fingerprintAt(problem, line) === entry.fingerprint);
}

function problemOf({ source = '', code = '', message = '' }: BaselineEntry) {
  return { type: 'problem', attributes: { source, code, message } };
}

export function totalCountOf(entries: readonly BaselineEntry[]): number {
  return entries.reduce((sum, { count }) => sum + count, 0);
}

/** "3 entries from eslint and tsc" */
export function describeEntries(entries: readonly BaselineEntry[]): string {
  const sources = [...new Set(entries.flatMap(({ source }) => (source ? oneLine(String(source), 40) : [])))].sort();
  const from = sources.length > 0 ? ` from ${listed(sources, MAX_NAMED_SOURCES)}` : '';
  return counted(totalCountOf(entries), 'entry', 'entries') + from;
}
