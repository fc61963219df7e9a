import * as vscode from 'vscode';
import { fileOf } from '../../../core/model/markers/notebookCells';
import { NO_FOCUS, type Focus } from '../../../core/views/filterScope';
import { setContext } from '../../host/commands';
import type { Host } from '../../host/host';
import { Lifetime } from '../../host/lifetime';
import { allTabs, uriOfTab } from '../../host/tabs';

/** Follows what the user is working on, for the scopes of filters. */
export class FocusTracker extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<keyof Focus>());
  private readonly changedFiles = this.own(new ChangedFiles(() => this.onGit()));
  private readonly gitChanged = this.own(new vscode.EventEmitter<void>());
  private readonly pickChanged = this.own(new vscode.EventEmitter<void>());
  private activeFile: vscode.Uri | undefined;
  private picked: readonly vscode.Uri[] | undefined;

  focus = NO_FOCUS;
  readonly onDidChange = this.changed.event;
  readonly onDidPick = this.pickChanged.event;
  /** Fires when VS Code's Git extension reports a change. */
  readonly onDidChangeGit = this.gitChanged.event;

  constructor(private readonly host: Host) {
    super();
    this.own(vscode.window.onDidChangeActiveTextEditor((editor) => this.onActiveEditor(editor?.document)));
    this.own(vscode.window.onDidChangeActiveNotebookEditor((editor) => this.onActiveEditor(editor?.notebook)));
    this.own(vscode.window.tabGroups.onDidChangeTabs(() => this.onTabs()));
    this.onActiveEditor(vscode.window.activeTextEditor?.document ?? vscode.window.activeNotebookEditor?.notebook);
    this.onTabs();
    host.activity.run(this.changedFiles.connect());
  }

  /** Whether a pick from the Explorer stands in for the active editor. */
  get isSelectionPicked(): boolean {
    return this.picked !== undefined;
  }

  /** The folders of the repositories that VS Code's Git extension has found. */
  get gitRoots(): string[] {
    return this.changedFiles.roots;
  }

  /** A pick lasts until it is cleared, since opening one of its markers must not narrow the list to that file. */
  pick(uris: readonly vscode.Uri[] | undefined): void {
    this.picked = uris;
    this.updateSelection();
    setContext('isSelectionPicked', this.isSelectionPicked);
    this.pickChanged.fire();
  }

  private onActiveEditor(shown: { readonly uri: vscode.Uri } | undefined): void {
    // Keep the last file selected when the focus moves to the Output panel or out of the editors.
    if (!shown || shown.uri.scheme === 'output') return;
    this.activeFile = shown.uri;
    this.updateSelection();
  }

  private onGit(): void {
    this.set('changedFiles', this.changedFiles.uris);
    this.gitChanged.fire();
  }

  private onTabs(): void {
    const uris = allTabs().flatMap((tab) => uriOfTab(tab) ?? []);
    this.set('openEditors', uris);
    if (uris.length > 0) return;
    this.activeFile = undefined;
    this.updateSelection();
  }

  private updateSelection(): void {
    this.set('selection', this.picked ?? (this.activeFile ? [this.activeFile] : []));
  }

  private set(part: keyof Focus, uris: readonly vscode.Uri[]): void {
    const resources = uris.map((uri) => fileOf(this.host.resources.of(uri)));
    if (resources.join('\n') === this.focus[part].join('\n')) return;
    this.focus = { ...this.focus, [part]: resources };
    this.changed.fire(part);
  }
}

/** The part of the built-in Git extension's API that we use. */
interface GitExtension {
  readonly enabled: boolean;
  readonly onDidChangeEnablement: vscode.Event<boolean>;
  getAPI(version: 1): GitApi;
}

interface GitApi {
  readonly repositories: readonly GitRepository[];
  readonly onDidOpenRepository: vscode.Event<GitRepository>;
  readonly onDidCloseRepository: vscode.Event<GitRepository>;
}

const CHANGE_LISTS = ['workingTreeChanges', 'indexChanges', 'mergeChanges', 'untrackedChanges'] as const;

interface GitRepository {
  readonly rootUri: vscode.Uri;
  readonly state: Readonly<Record<(typeof CHANGE_LISTS)[number], readonly { readonly uri: vscode.Uri }[]>> & {
    readonly onDidChange: vscode.Event<void>;
  };
}

/** The files that differ from the last commit. Without Git there are none. */
class ChangedFiles extends Lifetime {
  private git: GitApi | undefined;

  constructor(private readonly onChange: () => void) {
    super();
  }

  get uris(): vscode.Uri[] {
    const changes = (this.git?.repositories ?? []).flatMap(({ state }) => CHANGE_LISTS.flatMap((list) => state[list]));
    return changes.map(({ uri }) => uri);
  }

  get roots(): string[] {
    return (this.git?.repositories ?? []).map(({ rootUri }) => rootUri.fsPath);
  }

  async connect(): Promise<void> {
    const extension = await vscode.extensions.getExtension<GitExtension>('vscode.git')?.activate();
    if (!extension) return;
    const follow = (): void => {
      this.git = extension.enabled ? extension.getAPI(1) : undefined;
      const watch = ({ state }: GitRepository): void => {
        this.own(state.onDidChange(this.onChange));
        this.onChange();
      };
      if (!this.git) return;
      this.git.repositories.forEach(watch);
      this.own(this.git.onDidOpenRepository(watch));
      this.own(this.git.onDidCloseRepository(this.onChange));
    };
    this.own(extension.onDidChangeEnablement(follow));
    follow();
  }
}
