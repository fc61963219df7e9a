import { version } from '../../package.json';
import { groupBy } from '../core/collections';
import type { BranchReply, GitAnswer, Unjudged } from '../core/model/history/history';
import type { Marker } from '../core/model/markers/marker';
import type { Resource } from '../core/model/markers/resource';
import {
  answerOnBranch,
  describeUnjudged,
  noAnswer,
  REPORT_REASON,
  type BaseAnswer,
} from '../core/sources/tools/baseAnswer';
import type { ProjectCheck } from '../core/sources/tools/projectCheck';
import type { Repositories } from '../node/git/repositories';
import { askBase, baseQuestionOf, type BaseQuestion } from '../node/tools/askBase';
import { newImporter, untilInterrupted } from './checkRuns';
import { ownPathOf, type ProjectConfig } from './projectConfig';
import { tell } from './terminal';

/** The check behind each owner of findings. A report has none. */
export type ChecksByOwner = ReadonlyMap<string, ProjectCheck>;

interface MarkedFile {
  readonly file: Resource;
  readonly reply: BranchReply;
  readonly markers: readonly Marker[];
}

interface Context {
  readonly config: ProjectConfig;
  readonly repositories: Repositories;
  readonly checks: ChecksByOwner;
  readonly shows: (marker: Marker) => boolean;
  readonly usesCache: boolean;
}

/** Which markers the branch has brought. Warns of the problems that are hidden only because nothing can judge them. */
export async function answersOnBranch(
  files: readonly MarkedFile[],
  context: Context,
): Promise<Map<Resource, GitAnswer<boolean>>> {
  const { checks, shows } = context;
  const judge = (answerOf: (check: ProjectCheck) => BaseAnswer | undefined): Map<Resource, GitAnswer<boolean>> => {
    const base = {
      checkOf: ({ owner }: Marker) => checks.get(owner) ?? REPORT_REASON,
      answerOf: (check: ProjectCheck) => answerOf(check) ?? noAnswer(''),
      isHidden: (marker: Marker) => !shows(marker),
    };
    return new Map(files.map(({ file, reply, markers }) => [file, answerOnBranch(reply, markers, base)]));
  };

  // The first pass only finds out which checks must be asked.
  const needed = new Set<ProjectCheck>();
  judge((check) => void needed.add(check));
  const inOrder = [...checks.values()].filter((check) => needed.has(check));
  const atBase = await answersAtBase(inOrder, context);
  const answers = judge((check) => atBase.get(check));
  warnOf([...answers.values()].flatMap(({ unjudged = [] }) => unjudged));
  return answers;
}

async function answersAtBase(
  checks: readonly ProjectCheck[],
  { config, repositories, usesCache }: Context,
): Promise<Map<ProjectCheck, BaseAnswer>> {
  const setup = { ...config, root: ownPathOf(config, config.root) };
  const answers = new Map<ProjectCheck, BaseAnswer>();
  const questions: BaseQuestion[] = [];
  for (const check of checks) {
    const question = await baseQuestionOf(repositories, setup, check, version);
    if (typeof question === 'string') answers.set(check, noAnswer(question));
    else questions.push(question);
  }
  const onAnswer = ({ check }: BaseQuestion, answer: BaseAnswer): void => void answers.set(check, answer);
  const importer = newImporter();
  await untilInterrupted(async (signal) => {
    await askBase(questions, { git: repositories.git, importer, signal, usesCache, onAnswer });
    signal.throwIfAborted();
  }).finally(() => importer.dispose());
  return answers;
}

function warnOf(unjudged: readonly Unjudged[]): void {
  for (const [reason, problems] of groupBy(unjudged, (problem) => problem.reason))
    tell(`markers: warning: ${describeUnjudged(problems)} ${reason}`);
}
