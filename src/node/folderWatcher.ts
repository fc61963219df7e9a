import { existsSync, watch, type FSWatcher } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { isAtOrUnderAny } from '../core/paths';
import { codeOf } from '../core/unknownValues';

export type FileChange = 'created' | 'changed' | 'deleted';

/** Each takes one of the user's inotify watches, of which old systems allow 8,192. */
const MAX_FOLDERS = 5000;

/** Watches trees of folders, with one watch for each folder. Paths are absolute and use `/`. Links are not followed. */
export class FolderWatcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private isDisposed = false;

  constructor(
    private readonly onChange: (path: string, change: FileChange) => void,
    private readonly maxFolders = MAX_FOLDERS,
  ) {}

  /** Starts with the shallow folders, and keeps those if it has to reject because no more can be watched. */
  async add(roots: readonly string[], isExcluded: (path: string) => boolean): Promise<void> {
    const folders = new Set(roots);
    for (const folder of folders) {
      if (this.isDisposed) return;
      try {
        // Before the listing, so that a subfolder is either listed or reported.
        this.watch(folder);
        for (const entry of await readdir(folder, { withFileTypes: true })) {
          const path = `${folder}/${entry.name}`;
          if (entry.isDirectory() && !isExcluded(path)) folders.add(path);
        }
      } catch (error) {
        if (!['ENOENT', 'ENOTDIR', 'EACCES'].includes(codeOf(error) ?? '')) throw error;
      }
    }
  }

  /** Stops watching these folders and all below them. */
  remove(roots: readonly string[]): void {
    if (roots.length === 0) return;
    const removed = new Set(roots);
    for (const [folder, watcher] of this.watchers) {
      if (!isAtOrUnderAny(folder, removed)) continue;
      watcher.close();
      this.watchers.delete(folder);
    }
  }

  dispose(): void {
    this.isDisposed = true;
    this.remove(['']);
  }

  private watch(folder: string): void {
    const previous = this.watchers.get(folder);
    if (!previous && this.watchers.size >= this.maxFolders) {
      throw new Error(`${this.maxFolders} new folders are watched already, and ${folder} is one more.`);
    }
    const watcher = watch(folder, (kind, name) => {
      const path = name === null ? folder : `${folder}/${name}`;
      if (!existsSync(path)) this.onChange(path, 'deleted');
      else this.onChange(path, kind === 'rename' ? 'created' : 'changed');
    });
    watcher.on('error', () => this.remove([folder]));
    previous?.close();
    this.watchers.set(folder, watcher);
  }
}
