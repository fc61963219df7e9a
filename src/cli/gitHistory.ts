import { fileURLToPath } from 'node:url';
import { groupBy } from '../core/collections';
import { forEachParallel } from '../core/concurrency';
import {
  answerOf,
  historyOf,
  type Authorship,
  type BranchReply,
  type GitAnswer,
  type GitAnswers,
} from '../core/model/history/history';
import type { Marker } from '../core/model/markers/marker';
import { fileOf } from '../core/model/markers/notebookCells';
import type { Resource } from '../core/model/markers/resource';
import type { ViewPlan } from '../core/presentation/listings/viewPlan';
import { Git } from '../node/git/git';
import { Repositories } from '../node/git/repositories';
import type { Repository } from '../node/git/repository';
import type { WorkingFile } from '../node/git/workingFiles';
import { realPathOf } from '../node/paths';
import { answersOnBranch, type ChecksByOwner } from './branchAnswers';
import type { Arguments, Option } from './command';
import { ownPathOf, type ProjectConfig } from './projectConfig';

export const SINCE_OPTION: Option = {
  value: 'REF',
  help: 'Only what is new since the merge base with this branch or commit',
};

const FILES_AT_ONCE = 64;

/** Asks Git and the checks about some markers, and keeps those that pass `--since`. */
export type Narrowing = (markers: Marker[], checks: ChecksByOwner) => Promise<Marker[]>;

class AnswersByFile<T> extends Map<Resource, GitAnswer<T>> implements GitAnswers<T> {
  about = (file: Resource): GitAnswer<T> | undefined => this.get(file);
  doubt = (): undefined => undefined;
}

/** What Git says about a run's markers. Unlike the editor, the command line fails if Git cannot answer. */
export class RunHistory {
  private readonly branch = new AnswersByFile<boolean>();
  private readonly authors = new AnswersByFile<Authorship>();
  private readonly usesCache: boolean;
  readonly since: string | undefined;
  /** For the registry. Empty until the function from `prepare` has run. */
  readonly history = historyOf(this.branch, this.authors);

  constructor(given: Arguments) {
    this.since = given.value('since');
    this.usesCache = !given.flag('no-cache');
    if (this.since?.trim() === '') throw new Error('--since needs a branch or commit, such as origin/main.');
  }

  /**
   * Throws early if Git cannot answer, before any tool has run.
   * @param showsColumns whether the view's visible fields are printed
   */
  async prepare(config: ProjectConfig, plan: ViewPlan, showsColumns = false): Promise<Narrowing> {
    const { since, history, usesCache } = this;
    const scopes = plan.filters.map(({ scope }) => scope);
    const needsBranch = since !== undefined || scopes.includes('branch');
    const needsAuthors =
      scopes.includes('mine') ||
      plan.groupings.some(({ isFromGit }) => isFromGit) ||
      (showsColumns && plan.view.columns.some(({ field, visible }) => visible && field.isFromGit));
    if (!needsBranch && !needsAuthors) return (markers) => Promise.resolve(markers);

    const root = ownPathOf(config, config.root);
    const repositories = new Repositories(new Git(), [root], () => since, config.copy !== undefined);
    const repository = await repositoryAt(repositories, root);
    if (needsBranch) await repository.sinceBase();

    const forEachFile = (
      markers: readonly Marker[],
      visit: (file: Resource, working: WorkingFile, inFile: Marker[]) => Promise<void>,
    ): Promise<void> =>
      forEachParallel(
        groupBy(markers, ({ resource }) => fileOf(resource)),
        FILES_AT_ONCE,
        ([file, inFile]) => visit(file, workingFileOf(config, file), inFile),
      );
    const askBranch = async (markers: readonly Marker[], checks: ChecksByOwner): Promise<void> => {
      const files: { file: Resource; reply: BranchReply; markers: Marker[] }[] = [];
      await forEachFile(markers, async (file, working, inFile) => {
        if (inFile.some(plan.includes))
          files.push({ file, reply: await repositories.onBranch(working), markers: inFile });
      });
      const answers = await answersOnBranch(files, { config, repositories, checks, shows: plan.includes, usesCache });
      for (const [file, answer] of answers) this.branch.set(file, answer);
    };
    const askAuthors = (markers: readonly Marker[]): Promise<void> =>
      forEachFile(markers.filter(plan.includes), async (file, working, inFile) => {
        const reply = await repositories.authors(working);
        const answer = answerOf(reply, inFile);
        this.authors.set(file, answer);
        const isUnknown = ({ id }: Marker): boolean => isInDoubt(answer.values?.get(id), scopes);
        if (reply.doubt !== undefined && inFile.some(isUnknown)) throw new Error(reply.doubt);
      });
    return async (all, checks) => {
      if (needsBranch) await askBranch(all, checks);
      const markers =
        since === undefined ? all : all.filter((one) => !plan.includes(one) || history.isIn('branch', one));
      if (needsAuthors) await askAuthors(markers);
      return markers;
    };
  }
}

/** Throws if Git knows nothing of the folder. */
export async function repositoryAt(repositories: Repositories, root: string): Promise<Repository> {
  const repository = await repositories.of(root);
  if (!repository)
    throw new Error(`${root} is not in a Git repository. Run this in a clone, not in a copy of its files.`);
  const listed = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  if (repository.top !== realPathOf(root) && !(await repositories.git.text(root, listed)))
    throw new Error(`Git ignores all of ${root}, so it cannot tell what is new there.`);
  return repository;
}

function workingFileOf(config: ProjectConfig, file: Resource): WorkingFile {
  const path = fileURLToPath(file);
  return { path: ownPathOf(config, path), copy: config.copy && path, encoding: () => config.encoding };
}

/** Not knowing who the user is matters only to "Mine". */
function isInDoubt(authorship: Authorship | undefined, scopes: readonly string[]): boolean {
  return !!authorship && (authorship.author === '' || (authorship.isMine === undefined && scopes.includes('mine')));
}
