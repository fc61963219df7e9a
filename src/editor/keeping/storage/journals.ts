import { basename, dirname } from 'node:path';
import type { Resource } from '../../../core/markers/resource';
import { messageOf } from '../../../core/unknowns';
import { realPathOf } from '../../../node/spellings';
import { userDataFolder } from '../../../node/storage/dataFolder';
import { readNote, updateNote } from '../../../node/storage/folderNote';
import { Journal } from '../../../node/storage/journal';
import { relativesOf, type Relative } from '../../../node/storage/relatives';
import { SafeCopies } from '../../../node/storage/safeCopies';
import type { Host } from '../../host/host';
import { warn } from '../../host/messages';
import { storageFolderOf } from '../../host/storageFolder';

/** The journals of all folders that this profile has known, and their safe copies. */
export class Journals {
  private readonly copies: SafeCopies;
  /** Whether each folder is open for the first time. */
  private readonly novelties = new Map<Resource | undefined, Promise<boolean>>();
  private reconciling: Promise<void> | undefined;
  private hasWarned = false;

  constructor(private readonly host: Host) {
    this.copies = new SafeCopies(dirname(storageFolderOf(host, undefined)), userDataFolder());
  }

  open(folder: Resource | undefined): Journal {
    const storage = storageFolderOf(this.host, folder);
    const root = this.rootOf(folder);
    const isNew = readNote(storage).then((note) => !note);
    this.novelties.set(folder, isNew);
    return new Journal(storage, {
      restore: () => this.copies.restore(basename(storage), folder !== undefined),
      update: async () => {
        await isNew;
        // The folder may just have been deleted, and the old note is then the better one.
        if (root !== undefined) await updateNote(storage, root).catch(() => undefined);
        await this.copies.update(basename(storage)).catch((error: unknown) => this.onCopyFailed(error));
      },
    });
  }

  /** Once for a window. */
  reconcile(): Promise<void> {
    return (this.reconciling ??= this.copies.reconcileAll((error) => this.onCopyFailed(error)));
  }

  async isNew(folder: Resource): Promise<boolean> {
    return (await this.novelties.get(folder)) ?? false;
  }

  async relativesOf(folder: Resource): Promise<Relative[]> {
    const root = this.rootOf(folder);
    await this.reconcile();
    return root === undefined ? [] : relativesOf(root, storageFolderOf(this.host, folder), await this.isNew(folder));
  }

  remove({ storage }: Relative): Promise<void> {
    return this.copies.remove(basename(storage));
  }

  private rootOf(folder: Resource | undefined): string | undefined {
    const uri = folder === undefined ? undefined : this.host.resources.uriOf(folder);
    return uri?.scheme === 'file' ? realPathOf(uri.fsPath) : undefined;
  }

  private onCopyFailed(error: unknown): void {
    const message = `Your markers are stored, but would not outlast an uninstall: their copy in ${userDataFolder()} cannot be written. ${messageOf(error)}`;
    if (this.hasWarned) return;
    this.hasWarned = true;
    this.host.log.warn(message);
    void warn(message);
  }
}
