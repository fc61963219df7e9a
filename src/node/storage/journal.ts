import { randomUUID } from 'node:crypto';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  formatEntries,
  formatHeader,
  liveRecords,
  recordsOfBoth,
  versionOfEntries,
  type Records,
} from '../../core/keeping/storage/journalFormat';
import { textsOf, type JournalEntry, type MarkerRecord } from '../../core/keeping/storage/markerRecord';
import { writeAtomically } from './atomicWrite';
import { unlessHeld, whenFree } from './heldFiles';
import { appendAt, readJournal, type JournalCursor, type JournalReading } from './journalFile';
import { JOURNAL_FILE, LOCK_FOLDER, PRIVATE_FILE } from './layout';
import { withLock } from './lock';
import { bytesOf } from './readFiles';
import type { SafeCopy } from './safeCopy';
import { TextArchive } from './textArchive';

/** The changes to a journal since this process last read it. */
export interface JournalChanges {
  readonly records: Records;
  /** `complete`: the file was rewritten, and `records` is all that it holds. `doubtful`: it may have lost some. */
  readonly extent: 'additions' | 'complete' | 'doubtful';
}

export interface JournalOptions {
  readonly copy?: SafeCopy;
  /** Finds another copy to start from, where there is neither a journal nor its own copy. */
  readonly findOtherCopy?: () => Promise<SafeCopy | undefined>;
  /** @param isRestored the other file was sound */
  readonly onDamage?: (keptAs: string, isRestored: boolean) => void;
}

/** How many superseded lines are tolerated before compacting, beyond one for each live marker. */
const SLACK = 200;

/**
 * The stored markers of one folder: an append-only file that any number of windows share. Every write goes to the
 * file and then to its safe copy. Where the two differ, they are repaired before anything else is done.
 */
export class Journal {
  readonly path: string;
  readonly texts: TextArchive;
  private cursor: JournalCursor | undefined;
  /** The texts that each live marker needs. */
  private readonly needs = new Map<string, readonly string[]>();

  constructor(
    private readonly folder: string,
    private readonly options: JournalOptions = {},
  ) {
    this.path = join(folder, JOURNAL_FILE);
    this.texts = new TextArchive(folder, options.copy?.texts);
  }

  /** The live markers, read without locking or repairing. */
  async peek(): Promise<MarkerRecord[]> {
    return liveRecords((await readJournal(this.path))?.records);
  }

  /** Repairs the journal and its copy where they need it. */
  check(): Promise<void> {
    return this.exchange(() => Promise.resolve({ entries: [], liveCount: 0 }));
  }

  /**
   * Locks the journal, passes others' changes to `respond`, and appends the entries that it returns. They are on disk
   * when this resolves. `liveCount` decides when to compact the file.
   */
  exchange(
    respond: (changes: JournalChanges) => Promise<{ entries: readonly JournalEntry[]; liveCount: number }>,
  ): Promise<void> {
    return withLock(join(this.folder, LOCK_FOLDER), async () => {
      const { cursor } = this;
      const changes = await this.readChanges();
      if (changes.extent === 'complete') this.needs.clear();
      for (const [id, record] of changes.records) this.noteNeeds(id, record);
      const { entries, liveCount } = await respond(changes).catch((error: unknown) => {
        // Rewind, so that the next exchange reads the same changes.
        this.cursor = cursor;
        throw error;
      });

      const lineCount = entries.length > 0 ? await this.append(entries) : 0;
      const releasing = entries.filter((entry) =>
        'put' in entry ? this.noteNeeds(entry.put.id, entry.put) : this.noteNeeds(entry.delete, undefined),
      );
      // Compacting may fail: the entries are on disk, and the next exchange tries again.
      if (lineCount > 2 * liveCount + SLACK) await this.repair(1).catch(unlessHeld);
      const isFirstLook = !cursor && changes.extent === 'complete';
      if (isFirstLook || releasing.length > 0) await this.tidyTexts(isFirstLook);
    });
  }

  /** Returns whether the marker no longer needs one of its former texts. */
  private noteNeeds(id: string, record: MarkerRecord | undefined): boolean {
    const before = this.needs.get(id) ?? [];
    const now = record ? textsOf(record) : [];
    if (now.length > 0) this.needs.set(id, now);
    else this.needs.delete(id);
    return before.some((hash) => !now.includes(hash));
  }

  /** Deletes the stored copies of the user's files that no marker needs any more. Undo keeps its own text in memory. */
  private async tidyTexts(repairsThem: boolean): Promise<void> {
    const { copy } = this.options;
    const needed = [...this.needs.values()].flat();
    await this.texts.keepOnly(needed);
    await copy?.attempt(async () => {
      await copy.texts.keepOnly(needed);
      if (!repairsThem) return;
      await this.texts.fillFrom(copy.texts, needed);
      await copy.texts.fillFrom(this.texts, needed);
    });
  }

  private async readChanges(): Promise<JournalChanges> {
    const { cursor } = this;
    const read = await readJournal(this.path, cursor);
    const isInOrder = read && !read.isDamaged && (await this.isCopied(read));
    const repaired = isInOrder ? undefined : await this.repair();
    if (repaired) return { records: repaired, extent: 'doubtful' };
    this.cursor = read?.cursor;
    if (!read) return { records: new Map(), extent: 'doubtful' };
    const isRewritten = read.cursor.generation !== cursor?.generation;
    return { records: read.records, extent: isRewritten ? 'complete' : read.isFromStart ? 'doubtful' : 'additions' };
  }

  /** After an append, only the sizes are compared. */
  private async isCopied({ cursor, isFromStart }: JournalReading): Promise<boolean> {
    const { copy } = this.options;
    if (!copy) return true;
    return isFromStart ? copy.equals(await bytesOf(this.path)) : copy.hasSize(cursor.offset);
  }

  /**
   * Merges the journal and its copy. Resolves to the merged records if the journal had to be rewritten.
   * @param leastVersion forces a rewrite, in at least this format version
   */
  private async repair(leastVersion?: number): Promise<Records | undefined> {
    const { copy, findOtherCopy } = this.options;
    const own = await readJournal(this.path);
    const copied = await copy?.read();
    const source = (own ?? copied) ? copy : await findOtherCopy?.();
    const other = source === copy ? copied : await source?.read();
    const { records, isOwnWhole } = recordsOfBoth(own, other);
    const hashes = liveRecords(records).flatMap(textsOf);
    if (isOwnWhole && leastVersion === undefined) {
      if (own) await copy?.replace(await bytesOf(this.path), this.texts, hashes);
      return undefined;
    }

    if (source && !isOwnWhole) {
      await this.texts.fillFrom(source.texts, hashes);
      if (!own && other?.isDamaged) await this.setAside(source.folder, false);
    }
    if (own && !isOwnWhole) await this.setAside(this.folder, other?.isDamaged === false);
    const entries = liveRecords(records).map((put) => ({ put }));
    const header = { version: Math.max(leastVersion ?? 1, versionOfEntries(entries)), generation: randomUUID() };
    const bytes = Buffer.from(formatHeader(header) + formatEntries(entries));
    await writeAtomically(this.path, bytes, PRIVATE_FILE);
    this.cursor = { ...header, offset: bytes.length, lineCount: entries.length };
    await copy?.replace(bytes, this.texts, hashes);
    return records;
  }

  private async setAside(folder: string, isRestored: boolean): Promise<void> {
    const damaged = join(folder, JOURNAL_FILE);
    const kept = join(this.folder, `markers.damaged-${new Date().toISOString().replaceAll(':', '-')}.jsonl`);
    await whenFree(damaged, () => copyFile(damaged, kept));
    this.options.onDamage?.(kept, isRestored);
  }

  /** Resolves to the number of lines that the file then has. */
  private async append(entries: readonly JournalEntry[]): Promise<number> {
    // Create the file, or raise its version so that older releases do not open it.
    const version = versionOfEntries(entries);
    if (!this.cursor || this.cursor.version < version) await this.repair(version);
    const { cursor } = this;
    if (!cursor) throw new Error(`${this.path} could not be made.`);

    const bytes = Buffer.from(formatEntries(entries));
    await appendAt(this.path, cursor.offset, bytes);
    this.cursor = { ...cursor, offset: cursor.offset + bytes.length, lineCount: cursor.lineCount + entries.length };
    const hashes = entries.flatMap((entry) => ('put' in entry ? textsOf(entry.put) : []));
    await this.options.copy?.append(cursor.offset, bytes, this.texts, hashes);
    return this.cursor.lineCount;
  }
}
