import { isObject } from '../unknowns';
import { isJournalEntry, type JournalEntry, type MarkerRecord } from './record';
import { versionFor } from './version';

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
  return versionFor(entries.flatMap((entry) => ('put' in entry ? entry.put.resource : [])));
}

export function formatEntries(entries: readonly JournalEntry[]): string {
  return entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');
}

/** What a run of entries leaves of each id: its record, or `undefined` if it was deleted. */
export type Records = Map<string, MarkerRecord | undefined>;

/** Folds a line into `records`. Returns false for a damaged one. */
export function foldLine(records: Records, line: string): boolean {
  const entry = parseJson(line);
  if (!isJournalEntry(entry)) return line.trim() === '';
  if ('put' in entry) records.set(entry.put.id, entry.put);
  else records.set(entry.delete, undefined);
  return !line.includes('\0');
}

function parseJson(line: string): unknown {
  try {
    // A crash of the machine can leave zeros where an earlier line was.
    return JSON.parse(line.slice(Math.max(0, line.indexOf('{', line.lastIndexOf('\0')))));
  } catch {
    return undefined;
  }
}
