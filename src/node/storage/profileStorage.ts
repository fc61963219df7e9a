import { createHash } from 'node:crypto';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { readFolderIdentity, updateFolderIdentity, type FolderIdentity } from './folderIdentity';
import { remove } from './heldFiles';
import { Journal, type JournalOptions } from './journal';
import { JOURNAL_FILE } from './layout';
import { sizeOf } from './readFiles';
import { SafeCopy } from './safeCopy';

interface StorageListener extends Pick<JournalOptions, 'onDamage'> {
  readonly onCopyFailed: (error: unknown) => void;
}

/** The journals of all the folders that one VS Code profile has known, and their safe copies, by name. */
export class ProfileStorage {
  private readonly copies: string;

  constructor(
    private readonly journals: string,
    private readonly dataFolder: string,
    private readonly listener: StorageListener,
  ) {
    this.copies = join(dataFolder, createHash('sha256').update(journals).digest('hex').slice(0, 12));
  }

  async names(): Promise<string[]> {
    return [...new Set([...(await namesIn(this.journals)), ...(await namesIn(this.copies))])];
  }

  /** @param fromAnyProfile start from another profile's latest copy if this profile has no journal */
  journal(name: string, fromAnyProfile = false): Journal {
    const { onDamage, onCopyFailed } = this.listener;
    const copy = new SafeCopy(join(this.copies, name), onCopyFailed);
    const findOtherCopy = fromAnyProfile ? () => this.latestCopy(name) : undefined;
    return new Journal(join(this.journals, name), { copy, onDamage, findOtherCopy });
  }

  /** Repairs the copies of all journals, since a closed folder may not be opened again before an uninstall. */
  async checkAll(onError: (error: unknown) => void): Promise<void> {
    for (const name of await this.names()) {
      const [own, copied] = await Promise.all(this.foldersOf(name).map((folder) => sizeOf(join(folder, JOURNAL_FILE))));
      if (own !== copied) await this.journal(name).check().catch(onError);
    }
  }

  async noteOf(name: string): Promise<FolderIdentity | undefined> {
    return (await readFolderIdentity(join(this.journals, name))) ?? readFolderIdentity(join(this.copies, name));
  }

  /** A folder without markers leaves no trace in the data folder. */
  async updateNote(name: string, root: string): Promise<void> {
    await updateFolderIdentity(join(this.journals, name), root);
    if (await sizeOf(join(this.copies, name, JOURNAL_FILE))) await updateFolderIdentity(join(this.copies, name), root);
  }

  /** Removes a journal with its copy and all that is kept beside it. */
  async remove(name: string): Promise<void> {
    for (const folder of this.foldersOf(name)) await remove(folder, { recursive: true });
  }

  private foldersOf(name: string): string[] {
    return [join(this.journals, name), join(this.copies, name)];
  }

  private async latestCopy(name: string): Promise<SafeCopy | undefined> {
    const folders = (await namesIn(this.dataFolder)).map((profile) => join(this.dataFolder, profile, name));
    const stats = await Promise.all(folders.map((folder) => stat(join(folder, JOURNAL_FILE)).catch(() => undefined)));
    const times = stats.map((one) => one?.mtimeMs ?? 0);
    const latest = times.some(Boolean) ? folders[times.indexOf(Math.max(...times))] : undefined;
    return latest === undefined ? undefined : new SafeCopy(latest, this.listener.onCopyFailed);
  }
}

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}
