import { fileURLToPath } from 'node:url';
import { groupBy } from '../core/collections';
import { forEachParallel } from '../core/concurrency';
import {
  answerOf,
  historyOf,
  type Authorship,
  type GitAnswer,
  type GitAnswers,
  type GitReply,
} from '../core/model/history/history';
import type { Marker } from '../core/model/markers/marker';
import { fileOf } from '../core/model/markers/notebookCells';
import type { Resource } from '../core/model/markers/resource';
import type { ViewPlan } from '../core/presentation/listings/viewPlan';
import { Git } from '../node/git/git';
import { Repositories } from '../node/git/repositories';
import type { WorkingFile } from '../node/git/workingFiles';
import type { Arguments, Option } from './command';
import type { ProjectConfig } from './projectConfig';

export const SINCE_OPTION: Option = {
  value: 'REF',
  help: 'Only what is on lines added or changed since the merge base with this branch or commit',
};

const FILES_AT_ONCE = 64;

class AnswersByFile<T> extends Map<Resource, GitAnswer<T>> implements GitAnswers<T> {
  about = (file: Resource): GitAnswer<T> | undefined => this.get(file);
  doubt = (): undefined => undefined;
}

/** What Git says about a run's markers. Unlike the editor, the command line fails if Git cannot answer. */
export class RunHistory {
  private readonly branch = new AnswersByFile<boolean>();
  private readonly authors = new AnswersByFile<Authorship>();
  readonly since: string | undefined;
  /** For the registry. Empty until the function from `prepare` has run. */
  readonly history = historyOf(this.branch, this.authors);

  constructor(given: Arguments) {
    this.since = given.value('since');
    if (this.since?.trim() === '') throw new Error('--since needs a branch or commit, such as origin/main.');
  }

  /**
   * Throws early if Git cannot answer, before any tool has run. The returned function asks Git about the markers, and
   * keeps those that pass `--since`.
   * @param showsColumns whether the view's visible fields are printed
   */
  async prepare(
    config: ProjectConfig,
    plan: ViewPlan,
    showsColumns = false,
  ): Promise<(markers: Marker[]) => Promise<Marker[]>> {
    const { since, history } = this;
    const scopes = plan.filters.map(({ scope }) => scope);
    const needsBranch = since !== undefined || scopes.includes('branch');
    const needsAuthors =
      scopes.includes('mine') ||
      plan.groupings.some(({ isFromGit }) => isFromGit) ||
      (showsColumns && plan.view.columns.some(({ field, visible }) => visible && field.isFromGit));
    if (!needsBranch && !needsAuthors) return (markers) => Promise.resolve(markers);

    const repositories = new Repositories(new Git(), [config.root], () => since);
    const repository = await repositories.of(config.root);
    if (!repository) {
      throw new Error(`${config.root} is not in a Git repository. Run this in a clone, not in a copy of its files.`);
    }
    const listed = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
    if (repository.top !== config.root && !(await repositories.git.text(config.root, listed))) {
      throw new Error(`Git ignores all of ${config.root}, so it cannot tell what is new there.`);
    }
    if (needsBranch) await repository.sinceBase();

    const ask = async <T>(
      answers: AnswersByFile<T>,
      markers: readonly Marker[],
      replyTo: (file: WorkingFile) => Promise<GitReply<T>>,
    ): Promise<void> => {
      const files = groupBy(markers.filter(plan.includes), ({ resource }) => fileOf(resource));
      await forEachParallel(files, FILES_AT_ONCE, async ([file, inFile]) => {
        const reply = await replyTo({ path: fileURLToPath(file), encoding: () => config.encoding });
        answers.set(file, answerOf(reply, inFile));
        const isUnknown = ({ id }: Marker): boolean => isInDoubt(this.authors.get(file)?.values?.get(id), scopes);
        if (reply.doubt !== undefined && inFile.some(isUnknown)) throw new Error(reply.doubt);
      });
    };
    return async (all) => {
      if (needsBranch) await ask(this.branch, all, (file) => repositories.onBranch(file));
      const markers =
        since === undefined ? all : all.filter((one) => !plan.includes(one) || history.isIn('branch', one));
      if (needsAuthors) await ask(this.authors, markers, (file) => repositories.authors(file));
      return markers;
    };
  }
}

/** Not knowing who the user is matters only to "Mine". */
function isInDoubt(authorship: Authorship | undefined, scopes: readonly string[]): boolean {
  return !!authorship && (authorship.author === '' || (authorship.isMine === undefined && scopes.includes('mine')));
}
