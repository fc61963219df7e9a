import * as vscode from 'vscode';
import { nameOf, type Resource } from '../../core/markers/resource';
import { takingTurns } from '../../core/turns';
import type { FileChange } from '../../node/folderWatcher';
import type { Activity, Debounced } from './activity';
import { Lifetime } from './lifetime';
import { NewFolders } from './newFolders';
import { literally, type Resources } from './resources';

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
    activity: Activity,
    log: vscode.LogOutputChannel,
  ) {
    super();
    const newFolders = this.own(new NewFolders(resources, log, (uri, change) => this.record(uri, change)));
    const inTurn = takingTurns();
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
    const name = literally(uri);
    resources.checkSpelling(name);
    // On macOS, VS Code reports composed names, whatever the disk holds.
    const names =
      process.platform === 'darwin' ? [name, literally(uri.with({ path: uri.path.normalize('NFD') }))] : [name];
    const others = names.map((one) => resources.respelled(one));
    return [name, ...others.filter((other) => other !== name && !resources.factsOf(other))];
  }
}
