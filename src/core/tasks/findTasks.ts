import { getOrCreate } from '../collections';
import { ancestryOf, contentTypeOf } from '../content/contentTypes';
import { syntaxOf } from '../content/syntaxOf';
import type { ContentTypeDeclaration } from '../declarations/contentTypesSchema';
import { commentsIn } from '../languages/lexer';
import type { Finding } from '../markers/finding';
import { compileGlobs, type PathTest } from '../text/globs';
import { LineIndex } from '../text/lines';
import { checkboxesIn, isFormTemplate } from './checkboxes';
import { fileKindOf, needlesOf, type FileKind, type TaskNeedles } from './needles';
import { withOwnTasks } from './ownTasks';
import { spanAt } from './prose/spans';
import { taggedIn, type Search } from './taggedTasks';
import { TagFinder } from './tags';
import { findingOf } from './taskFinding';
import type { TaskPlan, TaskScanPlan } from './taskSettings';

const NO_TYPES: readonly ContentTypeDeclaration[] = [];

interface Options {
  readonly beforePattern?: (index: number) => boolean;
  readonly tagOffsets?: readonly number[] | undefined;
}

/** The tasks of a file. `text` must have `\n` for its line ends. */
export function findTasks(
  plan: TaskScanPlan,
  path: string,
  text: string,
  { beforePattern, tagOffsets }: Options = {},
): Finding[] {
  const { tasks: taskPlan, contentTypes = [] } = plan;
  if (!taskPlan || !seeksTasksIn(plan, path)) return [];
  const type = contentTypeOf(path, () => /^.{0,200}/.exec(text)?.[0] ?? '', contentTypes);
  const types = ancestryOf(type, contentTypes);
  const hasBoxes = taskPlan.checkboxes && types.includes('markdown');
  const boxes = hasBoxes && (taskPlan.templateCheckboxes || !isFormTemplate(path)) ? checkboxesIn(text) : [];
  const tagged = taggedIn(text, types, syntaxOf(type, plan), compile(taskPlan), tagOffsets);
  const found = [...tagged.filter(({ start }) => !spanAt(boxes, start)), ...boxes].sort((a, b) => a.start - b.start);
  const comments = () => commentsIn(text, syntaxOf(type, plan));
  const tasks = withOwnTasks(found, plan, { path, text, comments, beforePattern });

  const lastEnd = tasks.reduce((last, { end }) => Math.max(last, end), 0);
  const lines = new LineIndex(text.slice(0, lastEnd));
  return tasks.map((task) => findingOf(task, lines.rangeAt(task.start, task.end), taskPlan.tags));
}

export function seeksTasksIn({ tasks }: TaskScanPlan, path: string): boolean {
  return tasks !== undefined && compile(tasks).appliesTo(path);
}

/**
 * A file that holds none of these strings has no task.
 * @param path leaves out the strings that count only in other kinds of file. Equal results are the same object.
 */
export function taskNeedles({ tasks, contentTypes = NO_TYPES }: TaskScanPlan, path?: string): TaskNeedles {
  if (!tasks) return { needles: [], ignoreCase: false };
  return compile(tasks).needles[path === undefined ? 'any' : fileKindOf(path, contentTypes)];
}

interface Compiled extends Search {
  readonly appliesTo: PathTest;
  readonly needles: Readonly<Record<FileKind, TaskNeedles>>;
}

const compiled = new WeakMap<TaskPlan, Compiled>();

function compile(plan: TaskPlan): Compiled {
  return getOrCreate(compiled, plan, () => ({
    finder: new TagFinder(plan.tags),
    appliesTo: compileGlobs(plan.files),
    prose: plan.prose,
    todo: plan.tags.find(({ name }) => name === 'TODO'),
    needles: needlesOf(plan),
  }));
}
