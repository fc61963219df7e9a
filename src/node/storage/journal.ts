import { randomUUID } from 'node:crypto';
import { copyFile, open, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import {
  foldLine,
  formatEntries,
  formatHeader,
  JOURNAL_VERSION,
  parseHeader,
  type Records,
} from '../../core/storage/journalFormat';
import { textsOf, type JournalEntry } from '../../core/storage/record';
import { codeOf } from '../../core/unknowns';
import { writeAtomically } from './atomicWrite';
import { withLock } from './lock';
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

/** How far this process has read. */
interface Cursor {
  readonly generation: string;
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

  constructor(private readonly folder: string) {
    this.path = join(folder, 'markers.jsonl');
    this.texts = new TextArchive(join(folder, 'texts'));
  }

  /**
   * With the journal locked, passes the news to `respond` and appends its answer. When this resolves, the answer is
   * on the disk. `liveCount` tells when the file is worth rewriting.
   */
  exchange(respond: (news: News) => Promise<{ entries: readonly JournalEntry[]; liveCount: number }>): Promise<void> {
    return withLock(join(this.folder, 'lock'), async () => {
      const { cursor } = this;
      const { entries, liveCount } = await respond(await this.readNews()).catch((error: unknown) => {
        // The same news comes again next time.
        this.cursor = cursor;
        throw error;
      });
      if (entries.length === 0) return;
      const { lineCount } = await this.append(entries);
      if (lineCount > 2 * liveCount + SLACK) await this.compact();
    });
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
    await copyFile(this.path, setAside);
    const records = (await this.read(undefined))?.records ?? read.records;
    await this.rewrite(records);
    return { records, extent: 'doubtful', setAside };
  }

  /** Reads on from the cursor if it is still good, and otherwise from the start. Nothing if there is no file. */
  private async read(from: Cursor | undefined) {
    let file: FileHandle;
    try {
      file = await open(this.path, 'r');
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
    try {
      const { size } = await file.stat();
      const head = await readBytes(file, 0, Math.min(size, MAX_HEADER_BYTES));
      const headerEnd = head.indexOf(NEWLINE) + 1;
      const header = parseHeader(head.toString('utf8', 0, headerEnd || head.length));
      if (header && header.version > JOURNAL_VERSION) {
        throw new NewerFormatError(`${this.path} was written by a newer version of Marker Workbench.`);
      }
      const resumed = from && from.generation === header?.generation && from.offset <= size ? from : undefined;
      const start = resumed?.offset ?? (header ? headerEnd : 0);
      const bytes = await readBytes(file, start, size);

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
      const cursor = { generation: header?.generation ?? '', offset: start + consumed, lineCount };
      return { records, cursor, isDamaged, isFromStart: !resumed };
    } finally {
      await file.close();
    }
  }

  private async append(entries: readonly JournalEntry[]): Promise<Cursor> {
    const cursor = this.cursor ?? (await this.rewrite(new Map()));
    const bytes = Buffer.from(formatEntries(entries));
    const file = await open(this.path, 'a');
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

  private async compact(): Promise<void> {
    const read = await this.read(undefined);
    if (!read || read.isDamaged) return;
    await this.rewrite(read.records);
    await this.texts.keepOnly([...read.records.values()].flatMap((record) => (record ? textsOf(record) : [])));
  }

  private async rewrite(records: Records): Promise<Cursor> {
    const generation = randomUUID();
    const entries = [...records.values()].flatMap((record) => (record ? [{ put: record }] : []));
    const bytes = Buffer.from(formatHeader(generation) + formatEntries(entries));
    await writeAtomically(this.path, bytes);
    return (this.cursor = { generation, offset: bytes.length, lineCount: entries.length });
  }
}

async function readBytes(file: FileHandle, start: number, end: number): Promise<Buffer> {
  const buffer = Buffer.alloc(end - start);
  let filled = 0;
  while (filled < buffer.length) {
    const { bytesRead } = await file.read(buffer, filled, buffer.length - filled, start + filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return buffer.subarray(0, filled);
}
