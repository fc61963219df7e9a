import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { Git, GitError } from '../../../node/git/git';
import { gitStampOf, Repositories } from '../../../node/git/repositories';
import { gitProgram } from '../../../node/git/settingsAndIndex';
import type { Host } from '../../host/host';
import { Lifetime } from '../../host/lifetime';

const BASES = 'branchBases.v1';
const POLL_MILLISECONDS = 2000;

/** The repositories of the workspace's folders, and the base that was chosen for each. None in Restricted Mode. */
export class WorkspaceRepositories extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  private readonly ending = new AbortController();
  private timer: NodeJS.Timeout | undefined;
  private stamp = '';
  private roots: readonly string[] = [];

  current: Repositories;
  /** A commit, a checkout or the like may have happened. */
  readonly onDidChange = this.changed.event;

  constructor(private readonly host: Host) {
    super();
    this.current = this.create();
    const renew = (): void => {
      this.current = this.create();
      this.changed.fire();
    };
    this.own({ dispose: () => this.ending.abort() });
    this.own({ dispose: () => clearInterval(this.timer) });
    this.own(host.resources.onDidChangeFolders(renew));
    this.own(vscode.workspace.onDidGrantWorkspaceTrust(renew));
    this.own(vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('git.path') && renew()));
    this.own(vscode.window.onDidChangeWindowState(({ focused }) => focused && this.changed.fire()));
  }

  baseOf(top: string): string | undefined {
    return this.bases[top];
  }

  /** @param ref undefined for the default branch */
  async setBase(top: string, ref: string | undefined): Promise<void> {
    await this.host.context.workspaceState.update(BASES, { ...this.bases, [top]: ref });
    this.changed.fire();
  }

  /** Whether Git finds a repository at a workspace folder, at one of its children or at one of `others`. */
  async exist(others: readonly string[]): Promise<boolean> {
    const { roots, current } = this;
    const below = await Promise.all(roots.map(repositoriesIn));
    // A repository that Git refuses to read still counts, and the views show Git's error.
    const isThere = (error: unknown): boolean => error instanceof GitError && error.exitCode !== undefined;
    const folders = [...roots, ...below.flat(), ...others];
    return (await Promise.all(folders.map((folder) => current.of(folder).then(Boolean, isThere)))).includes(true);
  }

  /** Forgets what Git has said. */
  async refresh(): Promise<void> {
    await this.haveMoved();
    this.current.refresh();
  }

  /** VS Code's watcher misses a `.git` that is new, is above the folder, or belongs to another work tree. */
  watch(): void {
    this.timer ??= setInterval(() => {
      void this.haveMoved().then((have) => have && this.changed.fire());
    }, POLL_MILLISECONDS);
  }

  private async haveMoved(): Promise<boolean> {
    const stamp = await gitStampOf(this.current.all.flatMap(({ gitFolders }) => gitFolders));
    const last = this.stamp;
    this.stamp = stamp;
    return stamp !== last;
  }

  private get bases(): Readonly<Record<string, string | undefined>> {
    return this.host.context.workspaceState.get(BASES, {});
  }

  private create(): Repositories {
    const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
    this.roots = folders.flatMap(({ uri }) => (uri.scheme === 'file' ? uri.fsPath : []));
    const git = new Git(gitProgram() || undefined, this.ending.signal);
    return new Repositories(git, this.roots, (top) => this.baseOf(top));
  }
}

async function repositoriesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const folders = entries.flatMap((entry) => (entry.isDirectory() ? join(folder, entry.name) : []));
  return folders.filter((one) => existsSync(join(one, '.git')));
}
