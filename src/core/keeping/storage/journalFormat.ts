import { isObject, tryParseJson } from '../../unknownValues';
import { journalVersionFor } from './formatVersions';
import { isJournalEntry, type JournalEntry, type MarkerRecord } from './markerRecord';

/**
 * A journal is JSON Lines: a header, then one entry a line, where the last entry for an id counts. A line counts
 * only with its line end, so a write that is cut off leaves the journal as it was.
 */
const FORMAT = 'marker-workbench journal';

export interface JournalHeader {
  readonly version: number;
  /** Changes whenever the file is rewritten, which tells other windows to read it from the start. */
  readonly generation: string;
}

export function formatHeader({ version, generation }: JournalHeader): string {
  return `${JSON.stringify({ format: FORMAT, version, generation })}\n`;
}

export function parseHeader(line: string): JournalHeader | undefined {
  const header = parseJson(line);
  if (!isObject(header) || typeof header.version !== 'number') return undefined;
  return { version: header.version, generation: String(header.generation) };
}

export function versionOfEntries(entries: readonly JournalEntry[]): number {
  return journalVersionFor(entries.flatMap((entry) => ('put' in entry ? entry.put : [])));
}

export function formatEntries(entries: readonly JournalEntry[]): string {
  return entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');
}

/** The last state of each id: its record, or `undefined` if it was deleted. */
export type Records = Map<string, MarkerRecord | undefined>;

export function liveRecords(records: Records | undefined): MarkerRecord[] {
  return [...(records?.values() ?? [])].filter((record) => record !== undefined);
}

/** All that could be read of a journal. */
export interface JournalContent {
  /** Absent if the header is damaged. */
  readonly generation: string | undefined;
  readonly records: Records;
  /** The number of valid entries. */
  readonly lineCount: number;
  readonly isDamaged: boolean;
}

/**
 * Merges a journal with its safe copy. The copy is written second, so it is ahead only if the journal has lost lines.
 * The one that is ahead wins, and the other adds the ids that it lacks.
 * @returns `isOwnWhole` if the journal needs no repair
 */
export function recordsOfBoth(
  own: JournalContent | undefined,
  copy: JournalContent | undefined,
): { records: Records; isOwnWhole: boolean } {
  const [ahead, behind] = copy && (!own || isAhead(copy, own)) ? [copy, own] : [own, copy];
  const missing = liveRecords(behind?.records).filter(({ id }) => !ahead?.records.has(id));
  const records: Records = new Map([...(ahead?.records ?? []), ...missing.map((one) => [one.id, one] as const)]);
  return { records, isOwnWhole: ahead === own && !own?.isDamaged && missing.length === 0 };
}

function isAhead(copy: JournalContent, own: JournalContent): boolean {
  // A copy of another generation is from before the journal's last rewriting.
  if (own.generation !== undefined && copy.generation !== undefined && own.generation !== copy.generation) return false;
  return copy.lineCount > own.lineCount || (copy.lineCount === own.lineCount && own.isDamaged && !copy.isDamaged);
}

/** Applies a line to `records`, and returns what kind of line it was. */
export function foldLine(records: Records, line: string): 'entry' | 'blank' | 'damaged' {
  const entry = parseJson(line);
  if (!isJournalEntry(entry)) return line.trim() === '' ? 'blank' : 'damaged';
  if ('put' in entry) records.set(entry.put.id, entry.put);
  else records.set(entry.delete, undefined);
  return line.includes('\0') ? 'damaged' : 'entry';
}

function parseJson(line: string): unknown {
  // A crash of the machine can leave zeros where an earlier line was.
  return tryParseJson(line.slice(Math.max(0, line.indexOf('{', line.lastIndexOf('\0')))));
}
