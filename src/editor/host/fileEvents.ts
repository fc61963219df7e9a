import { lstat } from 'node:fs/promises';
import * as vscode from 'vscode';
import { serialQueue } from '../../core/concurrency';
import { nameOf, relativePath, type Resource } from '../../core/model/markers/resource';
import { Exclusions } from '../../core/sources/scan/exclusions';
import { excludeGlobsOf } from '../../core/sources/scan/settings';
import { messageOf } from '../../core/unknownValues';
import { FolderWatcher, type FileChange } from '../../node/folderWatcher';
import type { BackgroundActivity, Debounced } from './backgroundActivity';
import { Lifetime } from './lifetime';
import { literalResourceOf, type Resources } from './resources';

export type { FileChange };

/** The last thing that happened to each resource. A folder stands for all that is in it. */
export type FileChanges = ReadonlyMap<Resource, FileChange>;

/** Well over the time for which VS Code's watcher gathers changes. */
const SECOND_LOOK_MILLISECONDS = 2000;

/** The one watcher of the workspace. A burst of changes, such as a branch switch, arrives as a batch. */
export class FileEvents extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<FileChanges>());
  private readonly delivery: Debounced;
  private pending = new Map<Resource, FileChange>();
  private readonly secondLooks = new Map<Resource, NodeJS.Timeout>();

  readonly onDidChange = this.changed.event;

  constructor(
    private readonly resources: Resources,
    activity: BackgroundActivity,
    log: vscode.LogOutputChannel,
  ) {
    super();
    const newFolders = this.own(new NewFolders(resources, log, (uri, change) => this.record(uri, change)));
    const inTurn = serialQueue();
    this.delivery = this.own(
      activity.debounce(50, () => {
        const batch = this.pending;
        this.pending = new Map();
        const deleted = [...batch].flatMap(([resource, change]) => (change === 'deleted' ? [resource] : []));
        if (deleted.length > 0) resources.forgetLinksAt(new Set(deleted));
        return inTurn(async () => {
          // Watch new folders before firing, so that a listener who reads one misses no later change in it.
          for (const folder of await newFolders.follow(batch)) batch.set(folder, 'created');
          this.changed.fire(batch);
        });
      }),
    );
    this.own(this.listenTo('**'));
    this.own(
      resources.onDidRespell(({ from, to }) => {
        this.pending.set(from, 'deleted').set(to, 'created');
        this.delivery.schedule();
      }),
    );
    this.own({ dispose: () => this.secondLooks.forEach(clearTimeout) });

    // What happens inside VS Code is known sooner than the watcher tells, and also where nothing is watched.
    const { workspace } = vscode;
    this.own(
      workspace.onDidOpenTextDocument(({ uri }) => uri.scheme === 'file' && this.lookAgainAt(resources.of(uri))),
    );
    this.own(workspace.onDidSaveTextDocument(({ uri }) => this.note(uri, 'changed')));
    this.own(workspace.onDidCreateFiles(({ files }) => files.forEach((uri) => this.note(uri, 'created'))));
    this.own(workspace.onDidDeleteFiles(({ files }) => files.forEach((uri) => this.note(uri, 'deleted'))));
    this.own(
      workspace.onDidRenameFiles(({ files }) => {
        for (const { oldUri, newUri } of files) {
          this.note(oldUri, 'deleted');
          this.note(newUri, 'created');
        }
      }),
    );
  }

  /** Also reports a file that is outside the workspace, or in a folder that VS Code does not watch. */
  watch(resource: Resource): vscode.Disposable {
    const folder = vscode.Uri.joinPath(this.resources.uriOf(resource), '..');
    return this.listenTo(new vscode.RelativePattern(folder, nameOf(resource).replace(/[*?[\]{}]/g, '?')));
  }

  /** Reports a known change without waiting for the watcher. */
  note(uri: vscode.Uri, change: FileChange): void {
    this.record(uri, change);
    if (change !== 'deleted') this.lookAgainAt(this.resources.of(uri));
  }

  /**
   * Checks a possibly new file again a little later, and reports it as deleted if it is gone. The watcher misses a file
   * that is created and deleted between two of its reports.
   */
  lookAgainAt(file: Resource): void {
    if (!file.startsWith('file:')) return;
    const look = (): void => {
      this.secondLooks.delete(file);
      if (!this.resources.factsOf(file)) this.record(this.resources.uriOf(file), 'deleted');
    };
    clearTimeout(this.secondLooks.get(file));
    this.secondLooks.set(file, setTimeout(look, SECOND_LOOK_MILLISECONDS));
  }

  private listenTo(pattern: vscode.GlobPattern): vscode.Disposable {
    const watcher = vscode.workspace.createFileSystemWatcher(pattern);
    watcher.onDidCreate((uri) => this.record(uri, 'created'));
    watcher.onDidChange((uri) => this.record(uri, 'changed'));
    watcher.onDidDelete((uri) => this.record(uri, 'deleted'));
    return watcher;
  }

  private record(uri: vscode.Uri, change: FileChange): void {
    // Watchers report a new spelling in many ways: on macOS, a new normal form is a mere change.
    this.resources.checkSpellingOf(uri);
    if (change === 'created') this.resources.forget(uri);
    for (const resource of change === 'deleted' ? this.deletedAt(uri) : [this.resources.of(uri)])
      if (change !== 'changed' || this.pending.get(resource) !== 'created') this.pending.set(resource, change);
    this.delivery.schedule();
  }

  /** The resources that a deletion removes: never a link's target, but possibly another spelling of the name. */
  private deletedAt(uri: vscode.Uri): Resource[] {
    const { resources } = this;
    const name = literalResourceOf(uri);
    resources.checkSpelling(name);
    // On macOS, VS Code reports composed names, whatever the disk holds.
    const names =
      process.platform === 'darwin' ? [name, literalResourceOf(uri.with({ path: uri.path.normalize('NFD') }))] : [name];
    const others = names.map((one) => resources.respelled(one));
    return [name, ...others.filter((other) => other !== name && !resources.factsOf(other))];
  }
}

/**
 * Watches the folders that appear while the window is open. On Linux, VS Code does not: it watches a new folder, but
 * never the subfolders that were in it by then, as they are after a copy, a rename or a checkout.
 */
class NewFolders {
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
