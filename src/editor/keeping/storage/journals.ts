import { basename, dirname } from 'node:path';
import type { Resource } from '../../../core/model/markers/resource';
import { messageOf } from '../../../core/unknownValues';
import { realPathOf } from '../../../node/paths';
import type { Journal } from '../../../node/storage/journal';
import { userDataFolder } from '../../../node/storage/layout';
import { matchingFoldersOf, type MatchingFolder } from '../../../node/storage/matchingFolders';
import { ProfileStorage } from '../../../node/storage/profileStorage';
import type { Host } from '../../host/host';
import { warn } from '../../host/messages';
import { storageFolderOf } from '../../host/storageFolder';

/** Finds the journal of a workspace folder, and tells the user when a journal is damaged or cannot be copied. */
export class Journals {
  readonly profile: ProfileStorage;
  /** Whether each folder is open for the first time. */
  private readonly isNewByFolder = new Map<Resource | undefined, Promise<boolean>>();
  private checking: Promise<void> | undefined;
  private hasCopyFailed = false;

  constructor(private readonly host: Host) {
    this.profile = new ProfileStorage(dirname(storageFolderOf(host, undefined)), userDataFolder(), {
      onDamage: (keptAs, isRestored) => this.onDamage(keptAs, isRestored),
      onCopyFailed: (error) => this.onCopyFailed(error),
    });
  }

  open(folder: Resource | undefined): Journal {
    const name = this.nameOf(folder);
    const isNew = this.profile.noteOf(name).then((note) => !note);
    this.isNewByFolder.set(folder, isNew);
    return this.profile.journal(name, folder !== undefined);
  }

  /** Updates the note by which a folder is recognised after a move. */
  async updateNote(folder: Resource | undefined): Promise<void> {
    const root = this.rootOf(folder);
    await this.isNewByFolder.get(folder);
    // The folder may just have been deleted, and the old note is then the better one.
    if (root !== undefined) await this.profile.updateNote(this.nameOf(folder), root).catch(() => undefined);
  }

  /**
   * Checks all journals, once per window. Errors are only logged: the user is told when that journal's folder is
   * opened.
   */
  checkAll(): Promise<void> {
    return (this.checking ??= this.profile.checkAll((error) => this.host.log.warn(messageOf(error))));
  }

  async isNew(folder: Resource): Promise<boolean> {
    return (await this.isNewByFolder.get(folder)) ?? false;
  }

  async matchingFoldersOf(folder: Resource): Promise<MatchingFolder[]> {
    const root = this.rootOf(folder);
    await this.checkAll();
    return root === undefined ? [] : matchingFoldersOf(this.profile, root, this.nameOf(folder));
  }

  private nameOf(folder: Resource | undefined): string {
    return basename(storageFolderOf(this.host, folder));
  }

  private rootOf(folder: Resource | undefined): string | undefined {
    const uri = folder === undefined ? undefined : this.host.resources.uriOf(folder);
    return uri?.scheme === 'file' ? realPathOf(uri.fsPath) : undefined;
  }

  private onDamage(keptAs: string, isRestored: boolean): void {
    const outcome = isRestored ? 'They are restored from their safe copy' : 'What could be read is restored';
    this.report(`The stored markers were damaged. ${outcome}, and the damaged file is kept as ${keptAs}`);
  }

  private onCopyFailed(error: unknown): void {
    if (this.hasCopyFailed) return;
    this.hasCopyFailed = true;
    this.report(
      `Your markers are stored, but would not outlast an uninstall: their copy in ${userDataFolder()} cannot be used. ${messageOf(error)}`,
    );
  }

  private report(message: string): void {
    this.host.log.warn(message);
    void warn(message);
  }
}
