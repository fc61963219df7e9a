import { randomUUID } from 'node:crypto';
import { copyFile, open, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import {
  foldLine,
  formatEntries,
  formatHeader,
  parseHeader,
  versionOfEntries,
  type JournalHeader,
  type Records,
} from '../../core/storage/journalFormat';
import { textsOf, type JournalEntry, type MarkerRecord } from '../../core/storage/record';
import { LATEST_VERSION } from '../../core/storage/version';
import { codeOf } from '../../core/unknowns';
import { writeAtomically } from './atomicWrite';
import { unlessHeld, whenFree } from './heldFiles';
import { JOURNAL_FILE, LOCK_FOLDER, TEXTS_FOLDER } from './layout';
import { withLock } from './lock';
import { readPart } from './readPart';
import { TextArchive } from './textArchive';

/** What has happened to a journal since this process last looked. */
export interface News {
  readonly records: Records;
  /** `complete`: the file was rewritten, and `records` is all that it holds. `doubtful`: it may have lost some. */
  readonly extent: 'additions' | 'complete' | 'doubtful';
  /** Where a copy of a damaged file was put. */
  readonly setAside?: string;
}

export class NewerFormatError extends Error {}

/** Looks after a journal's safe copy. It is called with the journal locked. */
export interface Keeper {
  /** Brings the journal back if it is missing. */
  restore(): Promise<void>;
  update(): Promise<void>;
}

/** How far this process has read. */
interface Cursor extends JournalHeader {
  readonly offset: number;
  readonly lineCount: number;
}

const NEWLINE = 0x0a;
const MAX_HEADER_BYTES = 512;
/** Superseded lines that are put up with, beyond one for each live marker. */
const SLACK = 200;

/** The stored markers of one folder: an append-only file that any number of windows share. */
export class Journal {
  readonly path: string;
  readonly texts: TextArchive;
  private cursor: Cursor | undefined;
  /** The texts that each live marker needs. */
  private readonly needs = new Map<string, readonly string[]>();

  constructor(
    private readonly folder: string,
    private readonly keeper?: Keeper,
  ) {
    this.path = join(folder, JOURNAL_FILE);
    this.texts = new TextArchive(join(folder, TEXTS_FOLDER));
  }

  /** The live markers, with nothing locked or repaired. */
  async peek(): Promise<MarkerRecord[]> {
    return [...((await this.read(undefined))?.records.values() ?? [])].filter((record) => record !== undefined);
  }

  /**
   * With the journal locked, passes the news to `respond` and appends its answer. When this resolves, the answer is
   * on the disk. `liveCount` tells when the file is worth rewriting.
   */
  exchange(respond: (news: News) => Promise<{ entries: readonly JournalEntry[]; liveCount: number }>): Promise<void> {
    return withLock(join(this.folder, LOCK_FOLDER), async () => {
      const { cursor } = this;
      if (!cursor) await this.keeper?.restore();
      const news = await this.readNews();
      if (news.extent === 'complete') this.needs.clear();
      for (const [id, record] of news.records) this.noteNeeds(id, record);
      const { entries, liveCount } = await respond(news).catch((error: unknown) => {
        // The same news comes again next time.
        this.cursor = cursor;
        throw error;
      });

      const lineCount = entries.length > 0 ? (await this.append(entries)).lineCount : 0;
      for (const entry of entries) {
        if ('put' in entry) this.noteNeeds(entry.put.id, entry.put);
        else this.noteNeeds(entry.delete, undefined);
      }
      const isBloated = lineCount > 2 * liveCount + SLACK;
      if (isBloated) await this.compact();
      // A copy of a user's file must not outstay its markers. Undo has the text in memory.
      const isFirstLook = !cursor && news.extent === 'complete';
      if (isBloated || isFirstLook || entries.some((entry) => 'delete' in entry))
        await this.texts.keepOnly([...this.needs.values()].flat());
      if (!cursor || entries.length > 0 || news.extent !== 'additions') await this.keeper?.update();
    });
  }

  private noteNeeds(id: string, record: MarkerRecord | undefined): void {
    if (record?.text === undefined) this.needs.delete(id);
    else this.needs.set(id, textsOf(record));
  }

  private async readNews(): Promise<News> {
    const { cursor } = this;
    const read = await this.read(cursor);
    if (!read) {
      this.cursor = undefined;
      return { records: new Map(), extent: 'doubtful' };
    }
    if (!read.isDamaged) {
      this.cursor = read.cursor;
      const isRewritten = read.cursor.generation !== cursor?.generation;
      return { records: read.records, extent: isRewritten ? 'complete' : read.isFromStart ? 'doubtful' : 'additions' };
    }
    const setAside = join(this.folder, `markers.damaged-${new Date().toISOString().replaceAll(':', '-')}.jsonl`);
    await whenFree(this.path, () => copyFile(this.path, setAside));
    const records = (await this.read(undefined))?.records ?? read.records;
    await this.rewrite(records);
    return { records, extent: 'doubtful', setAside };
  }

  /** Reads on from the cursor if it is still good, and otherwise from the start. Nothing if there is no file. */
  private async read(from: Cursor | undefined) {
    let file: FileHandle;
    try {
      file = await whenFree(this.path, () => open(this.path, 'r'));
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
    try {
      const { size } = await file.stat();
      const head = await readPart(file, 0, Math.min(size, MAX_HEADER_BYTES));
      const headerEnd = head.indexOf(NEWLINE) + 1;
      const header = parseHeader(head.toString('utf8', 0, headerEnd || head.length));
      if (header && header.version > LATEST_VERSION) {
        throw new NewerFormatError(`${this.path} was written by a newer version of Marker Workbench.`);
      }
      const resumed = from && from.generation === header?.generation && from.offset <= size ? from : undefined;
      const start = resumed?.offset ?? (header ? headerEnd : 0);
      const bytes = await readPart(file, start, size);

      const records: Records = new Map();
      let lineCount = resumed?.lineCount ?? 0;
      let isDamaged = !header || headerEnd === 0;
      let consumed = 0;
      for (let end; (end = bytes.indexOf(NEWLINE, consumed)) >= 0; consumed = end + 1, lineCount++) {
        if (!foldLine(records, bytes.toString('utf8', consumed, end))) isDamaged = true;
      }
      // A write that a kill cut off was never acknowledged, but it looks just like a file that lost its end.
      if (consumed < bytes.length) {
        foldLine(records, bytes.toString('utf8', consumed));
        isDamaged = true;
      }
      const cursor = { ...(header ?? { version: 0, generation: '' }), offset: start + consumed, lineCount };
      return { records, cursor, isDamaged, isFromStart: !resumed };
    } finally {
      await file.close();
    }
  }

  private async append(entries: readonly JournalEntry[]): Promise<Cursor> {
    const cursor = await this.raiseTo(versionOfEntries(entries));
    const bytes = Buffer.from(formatEntries(entries));
    const file = await whenFree(this.path, () => open(this.path, 'a'));
    try {
      await file.appendFile(bytes);
      await file.datasync();
    } catch (error) {
      await file.truncate(cursor.offset).catch(() => undefined);
      throw error;
    } finally {
      await file.close();
    }
    const lineCount = cursor.lineCount + entries.length;
    return (this.cursor = { ...cursor, offset: cursor.offset + bytes.length, lineCount });
  }

  /** Makes sure that there is a file, and that no reader of an earlier version will open it. */
  private async raiseTo(version: number): Promise<Cursor> {
    if (this.cursor && this.cursor.version >= version) return this.cursor;
    return this.rewrite((await this.read(undefined))?.records ?? new Map<string, MarkerRecord>(), version);
  }

  private async compact(): Promise<void> {
    const read = await this.read(undefined);
    if (!read || read.isDamaged) return;
    // The answer is already on the disk, and the next exchange compacts just as well.
    await this.rewrite(read.records).catch(unlessHeld);
  }

  private async rewrite(records: Records, leastVersion = 1): Promise<Cursor> {
    const entries = [...records.values()].flatMap((record) => (record ? [{ put: record }] : []));
    const header = { version: Math.max(leastVersion, versionOfEntries(entries)), generation: randomUUID() };
    const bytes = Buffer.from(formatHeader(header) + formatEntries(entries));
    await writeAtomically(this.path, bytes);
    return (this.cursor = { ...header, offset: bytes.length, lineCount: entries.length });
  }
}
