import { open, type FileHandle } from 'node:fs/promises';
import { LATEST_JOURNAL_VERSION } from '../../core/keeping/storage/formatVersions';
import {
  foldLine,
  parseHeader,
  type JournalContent,
  type JournalHeader,
  type Records,
} from '../../core/keeping/storage/journalFormat';
import { codeOf } from '../../core/unknownValues';
import { whenFree } from './heldFiles';
import { readPart } from './readFiles';

const NEWLINE = 0x0a;
const MAX_HEADER_BYTES = 512;

export class NewerFormatError extends Error {}

/** How far a journal has been read. */
export interface JournalCursor extends JournalHeader {
  readonly offset: number;
  readonly lineCount: number;
}

export interface JournalReading extends JournalContent {
  readonly cursor: JournalCursor;
  /** Otherwise `records` holds only what came after the cursor. */
  readonly isFromStart: boolean;
}

/** Reads on from the cursor if it is still valid, and otherwise from the start. Undefined if there is no file. */
export async function readJournal(path: string, from?: JournalCursor): Promise<JournalReading | undefined> {
  let file: FileHandle;
  try {
    file = await whenFree(path, () => open(path, 'r'));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
  try {
    const stats = await file.stat();
    // Windows opens a folder as an empty file.
    if (!stats.isFile()) throw new Error(`${path} is not a file.`);
    const { size } = stats;
    const head = await readPart(file, 0, Math.min(size, MAX_HEADER_BYTES));
    const headerEnd = head.indexOf(NEWLINE) + 1;
    const header = parseHeader(head.toString('utf8', 0, headerEnd || head.length));
    if (header && header.version > LATEST_JOURNAL_VERSION)
      throw new NewerFormatError(`${path} was written by a newer version of Marker Workbench.`);
    const resumed = from && from.generation === header?.generation && from.offset <= size ? from : undefined;
    const start = resumed?.offset ?? (header ? headerEnd : 0);
    const bytes = await readPart(file, start, size);

    const records: Records = new Map();
    let lineCount = resumed?.lineCount ?? 0;
    let isDamaged = !header || headerEnd === 0;
    let consumed = 0;
    for (let end; (end = bytes.indexOf(NEWLINE, consumed)) >= 0; consumed = end + 1) {
      const outcome = foldLine(records, bytes.toString('utf8', consumed, end));
      if (outcome === 'entry') lineCount++;
      isDamaged ||= outcome === 'damaged';
    }
    // A last line without its line end counts as damage: an interrupted write looks just like a truncated file.
    if (consumed < bytes.length) {
      foldLine(records, bytes.toString('utf8', consumed));
      isDamaged = true;
    }
    const cursor = { ...(header ?? { version: 0, generation: '' }), offset: start + consumed, lineCount };
    return { generation: header?.generation, records, lineCount, isDamaged, cursor, isFromStart: !resumed };
  } finally {
    await file.close();
  }
}

/** Appends all of the bytes or none, and resolves once they are on the disk. */
export async function appendAt(path: string, offset: number, bytes: Uint8Array): Promise<void> {
  const file = await whenFree(path, () => open(path, 'a'));
  try {
    await file.appendFile(bytes);
    await file.datasync();
  } catch (error) {
    await file.truncate(offset).catch(() => undefined);
    throw error;
  } finally {
    await file.close();
  }
}
