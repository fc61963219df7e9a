import { getOrCreate } from '../../../core/collections';
import { serialQueue } from '../../../core/concurrency';
import type { BranchReply, GitAnswer, Unjudged } from '../../../core/model/history/history';
import type { Marker } from '../../../core/model/markers/marker';
import {
  answerOnBranch,
  describeUnjudged,
  isJudgedByBase,
  noAnswer,
  type BaseAnswer,
} from '../../../core/sources/tools/baseAnswer';
import { messageOf } from '../../../core/unknownValues';
import { isHidden } from '../../../core/views/suppression';
import { ReportImporter } from '../../../node/reports/importer';
import { askBase, baseQuestionOf, type BaseQuestion } from '../../../node/tools/askBase';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { Lifetime } from '../../host/lifetime';
import { keyOf, toolSetupOf, type Check } from '../../sources/tools/checkSetup';
import type { BaseChecks } from './baseChecks';
import type { WorkspaceRepositories } from './workspaceRepositories';

const ASKING = 'The base is being checked.';
const MAX_REASONS = 3;
const RETRY_MILLISECONDS = 5 * 60_000;

/** Who has switched on a filter that shows a branch's problems. */
export type FilterUse = 'user' | 'declaration' | undefined;

interface Asked {
  /** The question's key. */
  readonly key: string;
  answer: BaseAnswer;
  /** When a check that failed may be asked again. */
  retryAt: number;
}

/** Asks checks about the base of the branch, in the background, while a filter needs their answers. */
export class BaseAnswers extends Lifetime {
  /** Until the next `refresh`. */
  private readonly questions = new Map<Check, Promise<BaseQuestion | string>>();
  /** By the check's key. */
  private readonly asked = new Map<string, Asked>();
  private readonly due = new Map<BaseQuestion, Asked>();
  private readonly asking: Debounced;
  private readonly inTurn = serialQueue();
  private readonly ending = new AbortController();
  private readonly importer: ReportImporter;

  constructor(
    private readonly workbench: Workbench,
    private readonly repositories: WorkspaceRepositories,
    private readonly checks: BaseChecks,
    private readonly onAnswer: () => void,
  ) {
    super();
    const { activity } = workbench;
    this.asking = this.own(activity.debounce(200, () => activity.runAside(this.whenAnswered())));
    this.own({ dispose: () => this.ending.abort() });
    this.importer = this.own(new ReportImporter(workbench.context.asAbsolutePath('dist/reportWorker.js')));
  }

  /** Call when the base, the checks or what is installed may have changed. */
  refresh(): void {
    this.checks.refresh();
    this.questions.clear();
  }

  /** Returns what judges a file's markers. It uses the answers that are there, and has the missing ones asked for. */
  async judgeOf(
    reply: BranchReply,
    markers: readonly Marker[],
    use: FilterUse,
  ): Promise<(markers: readonly Marker[]) => GitAnswer<boolean>> {
    const open = use && reply.base ? markers.filter((marker) => isJudgedByBase(marker) && !reply.of?.(marker)) : [];
    const checkOf = await this.checks.behind(open, use === 'user');
    const questions = new Map<Check, BaseQuestion | string>();
    for (const check of new Set(checkOf.values()))
      if (typeof check !== 'string') questions.set(check, await this.questionOf(check));
    return (current) =>
      answerOnBranch(reply, current, {
        checkOf: ({ id }) => checkOf.get(id) ?? ASKING,
        answerOf: (check) => this.answerTo(check, questions.get(check) ?? ASKING),
        isHidden: (marker) => isHidden(marker, this.workbench.configuration.registry),
      });
  }

  /** Waits for the answers that have been asked for. */
  whenAnswered(): Promise<void> {
    return this.inTurn(() => {
      const due = new Map(this.due);
      this.due.clear();
      return askBase([...due.keys()], {
        git: this.repositories.current.git,
        importer: this.importer,
        signal: this.ending.signal,
        usesCache: true,
        onAnswer: (question, answer) => {
          const retryAt = answer.tops.length === 0 ? Date.now() + RETRY_MILLISECONDS : Infinity;
          Object.assign(due.get(question) ?? {}, { answer, retryAt });
          this.onAnswer();
        },
      });
    });
  }

  private questionOf(check: Check): Promise<BaseQuestion | string> {
    return getOrCreate(this.questions, check, async () => {
      const { root = '', ...setup } = await toolSetupOf(this.workbench, check.folder);
      const { version } = this.workbench;
      return baseQuestionOf(this.repositories.current, { ...setup, root }, check, version).catch(messageOf);
    });
  }

  private answerTo(check: Check, question: BaseQuestion | string): BaseAnswer {
    if (typeof question === 'string') return noAnswer(question);
    const last = this.asked.get(keyOf(check));
    if (last?.key === question.key && Date.now() < last.retryAt) return last.answer;
    const asked = { key: question.key, answer: noAnswer(ASKING), retryAt: Infinity };
    this.asked.set(keyOf(check), asked);
    for (const [other, one] of this.due) if (one === last) this.due.delete(other);
    this.due.set(question, asked);
    this.asking.schedule();
    return asked.answer;
  }
}

/** Speaks of all the problems that wait for an answer, but of the others only if they are errors. */
export function doubtAboutHidden(unjudged: readonly Unjudged[]): string | undefined {
  const told = unjudged.filter(({ reason, severity }) => reason === ASKING || severity === 'error');
  const reasons = [...new Set(told.map(({ reason }) => reason))].slice(0, MAX_REASONS);
  return told.length > 0 ? [describeUnjudged(told), ...reasons].join(' ') : undefined;
}
