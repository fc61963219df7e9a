import * as vscode from 'vscode';
import { serialQueue } from '../../../core/concurrency';
import { historyOf, type Authorship, type History } from '../../../core/model/history/history';
import { fileOf } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import type { Workbench } from '../../config/workbench';
import { setContext } from '../../host/commands';
import { Lifetime } from '../../host/lifetime';
import type { FocusTracker } from '../panes/focusTracker';
import { GitQuery } from './gitQuery';
import { WorkspaceRepositories } from './workspaceRepositories';

export type GitQuestion = 'branch' | 'authors';

/** Contributes a `History` to the registry while there is a repository, and updates it after commits and edits. */
export class GitHistory extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<GitQuestion>());
  private readonly branch: GitQuery<boolean>;
  private readonly authors: GitQuery<Authorship>;
  private readonly history: History;
  private readonly inTurn = serialQueue();
  private contribution: vscode.Disposable | undefined;

  readonly repositories: WorkspaceRepositories;
  /** Listeners must at once drop the listings that were built from the old answers. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly workbench: Workbench,
    private readonly focusTracker: FocusTracker,
  ) {
    super();
    const { activity, store, texts, fileEvents, resources } = workbench;
    const repositories = (this.repositories = this.own(new WorkspaceRepositories(workbench)));
    const announce = (question: GitQuestion) => (): void => {
      repositories.watch();
      this.changed.fire(question);
    };
    this.branch = this.own(new GitQuery(workbench, (file) => repositories.current.onBranch(file), announce('branch')));
    this.authors = this.own(new GitQuery(workbench, (file) => repositories.current.authors(file), announce('authors')));
    // One diff tells about all files, while each blame takes a process.
    const branch = this.branch;
    this.history = historyOf(
      { about: (file) => branch.coverAll().about(file), doubt: () => branch.doubt() },
      this.authors,
    );

    const refreshing = this.own(activity.debounce(400, () => this.refresh()));
    for (const event of [repositories.onDidChange, fileEvents.onDidChange, focusTracker.onDidChangeGit])
      this.own(event(() => refreshing.schedule()));
    this.own(store.onDidChange((deltas) => this.touch(deltas.map(({ marker }) => marker.resource))));
    this.own(resources.notebooks.onDidRearrange(({ notebook }) => this.touch([notebook])));
    this.own(vscode.workspace.onDidChangeTextDocument(({ document }) => this.touch([texts.resourceOf(document)])));
    this.own(vscode.workspace.onDidCloseTextDocument((document) => this.touch([texts.resourceOf(document)])));
    // `queryView` cannot wait for Git, so `whenIdle` waits until the branch's markers are known.
    this.own(activity.addProbe(() => this.refresh().then(() => this.contribution && branch.coverAll())));
    activity.run(this.refresh());
  }

  get isAvailable(): boolean {
    return this.contribution !== undefined;
  }

  /** Waits for the answers that have been asked for. */
  async whenAnswered(): Promise<void> {
    await Promise.all([this.branch.whenAnswered(), this.authors.whenAnswered()]);
  }

  refresh(): Promise<void> {
    return this.inTurn(async () => {
      await this.repositories.refresh();
      const isAvailable = await this.repositories.exist(this.focusTracker.gitRoots);
      setContext('hasRepository', isAvailable);
      if (isAvailable) {
        const { history } = this;
        this.contribution ??= this.workbench.configuration.contribute({ origin: 'Git', declarations: {}, history });
      } else {
        this.contribution?.dispose();
        this.contribution = undefined;
      }
      this.branch.touchAll();
      this.authors.touchAll();
    });
  }

  private touch(resources: readonly Resource[]): void {
    if (!this.contribution) return;
    for (const file of Array.from(new Set(resources), fileOf)) {
      this.branch.touch(file);
      this.authors.touch(file);
    }
  }
}
