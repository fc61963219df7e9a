import * as vscode from 'vscode';
import { serialQueue } from '../../../core/concurrency';
import { answerOf, historyOf, type Authorship, type History } from '../../../core/model/history/history';
import type { Marker } from '../../../core/model/markers/marker';
import { fileOf } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import type { WorkingFile } from '../../../node/git/workingFiles';
import type { Workbench } from '../../config/workbench';
import { setContext } from '../../host/commands';
import { Lifetime } from '../../host/lifetime';
import type { FocusTracker } from '../panes/focusTracker';
import { BaseAnswers, doubtAboutHidden, type FilterUse } from './baseAnswers';
import type { BaseChecks } from './baseChecks';
import { GitQuery } from './gitQuery';
import { WorkspaceRepositories } from './workspaceRepositories';

export type GitQuestion = 'branch' | 'authors';

/** Contributes a `History` to the registry while there is a repository, and updates it after commits and edits. */
export class GitHistory extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<GitQuestion>());
  private readonly branch: GitQuery<boolean>;
  private readonly authors: GitQuery<Authorship>;
  private readonly base: BaseAnswers;
  private readonly history: History;
  private readonly inTurn = serialQueue();
  private contribution: vscode.Disposable | undefined;
  /** The use that the branch's answers were made for. */
  private use: FilterUse;
  private waitingForBase = 0;

  readonly repositories: WorkspaceRepositories;
  /** Listeners must at once drop the listings that were built from the old answers. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly workbench: Workbench,
    private readonly focusTracker: FocusTracker,
    baseChecks: BaseChecks,
    private readonly filterUse: () => FilterUse,
  ) {
    super();
    const { activity, configuration, store, texts, fileEvents, resources } = workbench;
    const repositories = (this.repositories = this.own(new WorkspaceRepositories(workbench)));
    const announce = (question: GitQuestion) => (): void => {
      repositories.watch();
      this.changed.fire(question);
    };
    const askBranch = async (file: WorkingFile, markers: readonly Marker[]) =>
      this.base.judgeOf(await repositories.current.onBranch(file), markers, this.followUse());
    const askAuthors = async (file: WorkingFile) => {
      const reply = await repositories.current.authors(file);
      return (markers: readonly Marker[]) => answerOf(reply, markers);
    };
    this.base = this.own(new BaseAnswers(workbench, repositories, baseChecks, () => this.branch.touchAll()));
    this.branch = this.own(new GitQuery(workbench, askBranch, announce('branch')));
    this.authors = this.own(new GitQuery(workbench, askAuthors, announce('authors')));
    // One diff tells about all files, while each blame takes a process.
    const branch = this.branch;
    const following = this.own(activity.debounce(0, () => this.followUse()));
    const about = (file: Resource) => {
      // A filter that has just been switched on shows itself by reading.
      if (this.use !== 'user') following.schedule();
      return branch.coverAll().about(file);
    };
    this.history = historyOf({ about, doubt: () => branch.doubt() }, this.authors, () =>
      doubtAboutHidden(branch.unjudged),
    );

    const refreshing = this.own(activity.debounce(400, () => this.refresh()));
    for (const event of [
      repositories.onDidChange,
      fileEvents.onDidChange,
      focusTracker.onDidChangeGit,
      configuration.onDidChange,
    ])
      this.own(event(() => refreshing.schedule()));
    this.own(
      vscode.workspace.onDidChangeConfiguration(
        (event) => event.affectsConfiguration('markers.checks') && refreshing.schedule(),
      ),
    );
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

  /** Asks about all markers, and about the base as a filter would, and waits for the answers. */
  async whenBranchIsKnown(): Promise<void> {
    this.waitingForBase++;
    try {
      await this.refresh();
      await this.branch.coverAll().whenAnswered();
      await this.base.whenAnswered();
      await this.branch.whenAnswered();
    } finally {
      this.waitingForBase--;
    }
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
      this.base.refresh();
      this.branch.touchAll();
      this.authors.touchAll();
    });
  }

  private followUse(): FilterUse {
    const use = this.waitingForBase > 0 ? 'user' : this.filterUse();
    if (use !== this.use) this.branch.touchAll();
    return (this.use = use);
  }

  private touch(resources: readonly Resource[]): void {
    if (!this.contribution) return;
    for (const file of Array.from(new Set(resources), fileOf)) {
      this.branch.touch(file);
      this.authors.touch(file);
    }
  }
}
