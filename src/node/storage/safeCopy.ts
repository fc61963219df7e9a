import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { JournalContent } from '../../core/keeping/storage/journalFormat';
import { writeAtomically } from './atomicWrite';
import { appendAt, NewerFormatError, readJournal } from './journalFile';
import { JOURNAL_FILE, PRIVATE_FILE, PRIVATE_FOLDER } from './layout';
import { bytesOf, sizeOf } from './readFiles';
import { TextArchive } from './textArchive';

/**
 * A journal's copy in the user's data folder, since VS Code deletes an extension's storage when it is uninstalled.
 * The journal works on without it, so failures are only reported. Texts are copied before the lines that need them.
 */
export class SafeCopy {
  readonly texts: TextArchive;
  private readonly path: string;
  /** Set after a failed read. The copy may hold the last trace of some markers, so it is not overwritten. */
  private isUnread = false;

  constructor(
    readonly folder: string,
    private readonly onFailed: (error: unknown) => void,
  ) {
    this.path = join(folder, JOURNAL_FILE);
    this.texts = new TextArchive(folder);
  }

  async hasSize(size: number): Promise<boolean> {
    return (await sizeOf(this.path)) === size;
  }

  async equals(bytes: Buffer): Promise<boolean> {
    return (await bytesOf(this.path).catch(() => undefined))?.equals(bytes) ?? false;
  }

  async read(): Promise<JournalContent | undefined> {
    try {
      this.isUnread = false;
      return await readJournal(this.path);
    } catch (error) {
      if (error instanceof NewerFormatError) throw error;
      this.isUnread = true;
      this.onFailed(error);
      return undefined;
    }
  }

  replace(bytes: Buffer, texts: TextArchive, hashes: Iterable<string>): Promise<void> {
    return this.attempt(async () => {
      await mkdir(this.folder, { recursive: true, ...PRIVATE_FOLDER });
      await this.texts.fillFrom(texts, hashes);
      await writeAtomically(this.path, bytes, PRIVATE_FILE);
    });
  }

  /** A copy that has fallen behind is left for the next repair. */
  append(offset: number, bytes: Buffer, texts: TextArchive, hashes: Iterable<string>): Promise<void> {
    return this.attempt(async () => {
      await this.texts.fillFrom(texts, hashes);
      if (await this.hasSize(offset)) await appendAt(this.path, offset, bytes);
    });
  }

  async attempt(work: () => Promise<void>): Promise<void> {
    if (!this.isUnread) await work().catch(this.onFailed);
  }
}
