import { lstat } from 'node:fs/promises';
import * as vscode from 'vscode';
import { relativePath, type Resource } from '../../core/markers/resource';
import { Exclusions } from '../../core/scan/exclusions';
import { excludeGlobsOf } from '../../core/scan/settings';
import { messageOf } from '../../core/unknowns';
import { FolderWatcher, type FileChange } from '../../node/folderWatcher';
import type { Resources } from './resources';

/**
 * Watches the folders that appear while the window is open. On Linux, VS Code does not: it watches a new folder, but
 * never the subfolders that were in it by then, as they are after a copy, a rename or a checkout.
 */
export class NewFolders {
  private readonly watcher: FolderWatcher;
  private hasWarned = false;

  constructor(
    private readonly resources: Resources,
    private readonly log: vscode.LogOutputChannel,
    onChange: (uri: vscode.Uri, change: FileChange) => void,
  ) {
    this.watcher = new FolderWatcher((path, change) => onChange(vscode.Uri.file(path), change));
  }

  /** Starts and stops watching as these changes demand, and returns the new folders among them. */
  async follow(changes: ReadonlyMap<Resource, FileChange>): Promise<Resource[]> {
    if (process.platform !== 'linux') return [];
    const { folders } = this.resources;
    const pathOf = (resource: Resource): string => this.resources.uriOf(resource).fsPath;
    const onDisk = [...changes.keys()].filter((resource) => resource.startsWith('file:'));
    this.watcher.remove(onDisk.filter((resource) => changes.get(resource) === 'deleted').map(pathOf));

    // A folder that is deleted and made again at once is reported as changed.
    const present = onDisk.filter((resource) => changes.get(resource) !== 'deleted');
    const stats = await Promise.all(present.map((resource) => lstat(pathOf(resource)).catch(() => undefined)));
    const found = present.filter((resource, at) => stats[at]?.isDirectory() && folders.placeOf(resource).path !== '');

    for (const { resource: home } of found.length > 0 ? folders.all : []) {
      const exclusions = this.exclusionsIn(home);
      const roots = found.filter(
        (folder) => folders.folderOf(folder)?.resource === home && !exclusions.covers(relativePath(folder, home)),
      );
      const start = pathOf(home).length + 1;
      await this.watcher
        .add(roots.map(pathOf), (path) => exclusions.has(path.slice(start)))
        .catch((error: unknown) => this.warn(error));
    }
    return found;
  }

  dispose(): void {
    this.watcher.dispose();
  }

  private exclusionsIn(folder: Resource): Exclusions {
    const settings = vscode.workspace.getConfiguration(undefined, this.resources.uriOf(folder));
    return new Exclusions(excludeGlobsOf((key) => settings.get(key), ['files.watcherExclude']));
  }

  private warn(error: unknown): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    this.log.warn(`Changes in some new folders may be missed until the window is reloaded. ${messageOf(error)}`);
  }
}
