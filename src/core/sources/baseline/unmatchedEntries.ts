// Decides what it means that an entry matches no problem: it may be fixed, or nothing may have looked.
import { groupBy } from '../../collections';
import { forEachParallel } from '../../concurrency';
import type { Lines } from '../../model/text/lines';
import { counted, listed, oneLine } from '../../model/text/wording';
import { draftOfEntry, formatEntries, totalCountOf, type BaselineEntry } from './baseline';
import type { SplitEntries } from './baselineMatches';
import { fingerprintAt, hashOfLine } from './fingerprint';
import { isCutShort } from './messages';
import { coversTool, toolNameOf, type SourceCoverage } from './sourceCoverage';

const PARALLEL_FILES = 8;
const MAX_NAMED_SOURCES = 4;

/** Reads a file's lines. Gives undefined if the file exists but has no lines to compare, as a binary file. */
export type ReadLines = (path: string) => Promise<Lines | 'missing' | undefined>;

export interface Verdicts {
  /** A complete run has shown that their problems are gone. */
  readonly stale: readonly BaselineEntry[];
  /** Their problems may still exist, because no source that would report them has looked. */
  readonly unverified: readonly BaselineEntry[];
  /** Their files are gone, but no run of their tools has shown whether those were deleted or renamed. */
  readonly withoutFile: readonly BaselineEntry[];
}

export async function verdictsOn(
  unmatched: readonly BaselineEntry[],
  sources: readonly SourceCoverage[],
  readLines: ReadLines,
): Promise<Verdicts> {
  const verdicts: Record<keyof Verdicts, BaselineEntry[]> = { stale: [], unverified: [], withoutFile: [] };
  const byPath = groupBy(unmatched, ({ path }) => path);
  await forEachParallel(byPath, PARALLEL_FILES, async ([path, entries]) => {
    let lines: ReturnType<ReadLines> | undefined;
    for (const entry of entries)
      verdicts[await verdictOn(entry, sources, () => (lines ??= readLines(path)))].push(entry);
  });
  return verdicts;
}

async function verdictOn(
  entry: BaselineEntry,
  sources: readonly SourceCoverage[],
  read: () => ReturnType<ReadLines>,
): Promise<keyof Verdicts> {
  const { path } = entry;
  const tool = toolNameOf(draftOfEntry(entry));
  const able = sources.filter((one) => coversTool(one, tool) && one.reads(path) !== 'no');
  const readers = able.filter((one) => one.reads(path) === 'yes');
  if (readers.some((one) => !one.hasLookedAt(path))) return 'unverified';
  const haveAllLooked = able.every((one) => one.hasLookedAt(path));
  const isKnownTo = ({ tools }: SourceCoverage): boolean => tools.has(tool);
  // A missing file may have moved to where another run of the tool has not looked.
  if (readers.some(isKnownTo)) return haveAllLooked || (await read()) !== 'missing' ? 'stale' : 'withoutFile';

  // The entry may come from an unknown source, such as an extension, so its line must be gone from the file too.
  if (!haveAllLooked) return 'unverified';
  const lines = await read();
  if (lines === 'missing') return able.some(isKnownTo) ? 'stale' : 'withoutFile';
  return able.length > 0 && lines !== undefined && !mayBeOn(lines, entry) ? 'stale' : 'unverified';
}

function mayBeOn(lines: Lines, entry: BaselineEntry): boolean {
  const { lineHash, message, fingerprint } = entry;
  const places = ['', ...lines];
  if (lineHash !== undefined) return places.some((place) => hashOfLine(place) === lineHash);
  // The fingerprint cannot be recomputed from a missing or truncated message.
  if (message === undefined || isCutShort(message)) return true;
  return places.some((place) => fingerprintAt(draftOfEntry(entry), place) === fingerprint);
}

/** @param text the baseline that the entries are from */
export function withoutStale(text: string, { matched }: SplitEntries, { unverified, withoutFile }: Verdicts): string {
  return formatEntries([...matched, ...unverified, ...withoutFile], text);
}

/** "3 entries from eslint and tsc" */
export function describeEntries(entries: readonly BaselineEntry[]): string {
  const sources = [...new Set(entries.flatMap(({ source }) => (source ? oneLine(String(source), 40) : [])))].sort();
  const from = sources.length > 0 ? ` from ${listed(sources, MAX_NAMED_SOURCES)}` : '';
  return counted(totalCountOf(entries), 'entry', 'entries') + from;
}

/** "3 stale entries" */
export function describeStale({ stale }: Verdicts): string {
  return counted(totalCountOf(stale), 'stale entry', 'stale entries');
}

/** What pruning has done, and what it could not judge. */
export function describePruning(verdicts: Verdicts, file: string): string {
  const unchecked = [...verdicts.unverified, ...verdicts.withoutFile];
  const done =
    verdicts.stale.length > 0 ? `Dropped ${describeStale(verdicts)} from ${file}.` : `Nothing to drop from ${file}.`;
  return unchecked.length > 0 ? `${done} Kept ${describeEntries(unchecked)} that no complete run has checked.` : done;
}
