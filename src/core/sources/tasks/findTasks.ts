import { getOrCreate } from '../../collections';
import type { ContentTypeDeclaration } from '../../declarations/contentTypesSchema';
import { compileGlobs, type PathTest } from '../../globs';
import type { Finding } from '../../model/markers/marker';
import { LineIndex } from '../../model/text/lines';
import type { Range } from '../../model/text/range';
import { oneLine } from '../../model/text/wording';
import { syntaxOf } from '../content/commentSyntax';
import { ancestryOf, contentTypeOf } from '../content/contentTypes';
import { commentsIn } from '../languages/lexer';
import { BOXES, checkboxesIn, isFormTemplate } from './checkboxes';
import { withPatternTasks } from './patternTasks';
import { fileKindOf, prefiltersOf, type FileKind, type TaskPrefilter } from './prefilter';
import { spanAt } from './prose/spans';
import { TagFinder } from './tagFinder';
import { taggedIn, type TagSearch } from './taggedTasks';
import { MAX_MESSAGE_LENGTH, type Tag, type Task } from './task';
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
  const tasks = withPatternTasks(found, plan, { path, text, comments, beforePattern });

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
export function taskPrefilterOf({ tasks, contentTypes = NO_TYPES }: TaskScanPlan, path?: string): TaskPrefilter {
  if (!tasks) return { needles: [], ignoreCase: false };
  return compile(tasks).needles[path === undefined ? 'any' : fileKindOf(path, contentTypes)];
}

interface Compiled extends TagSearch {
  readonly appliesTo: PathTest;
  readonly needles: Readonly<Record<FileKind, TaskPrefilter>>;
}

const compiled = new WeakMap<TaskPlan, Compiled>();

function compile(plan: TaskPlan): Compiled {
  return getOrCreate(compiled, plan, () => ({
    finder: new TagFinder(plan.tags),
    appliesTo: compileGlobs(plan.files),
    prose: plan.prose,
    todo: plan.tags.find(({ name }) => name === 'TODO'),
    needles: prefiltersOf(plan),
  }));
}

const MAX_NAME_LENGTH = 80;

/** A tag in a group is listed under the group's name. The written tag stays in the details, for styling. */
function findingOf(task: Task, range: Range, tags: readonly Tag[]): Finding {
  const { message, tag, priority, done, owner, subTag, isCheckbox } = task;
  const { group, isUnlisted } = tags.find(({ name }) => name === tag) ?? {};
  const isBoxInComment = !isCheckbox && BOXES.includes(tag);
  const tagLength = task.tagLength ?? (isBoxInComment ? tag.length : undefined);
  const attributes = {
    message: oneLine(message, MAX_MESSAGE_LENGTH),
    tag: group ?? tag,
    priority,
    done: done || (isBoxInComment && tag !== '[ ]'),
    ...(owner && { owner: oneLine(owner, MAX_NAME_LENGTH) }),
    ...(subTag && { subTag: oneLine(subTag, MAX_NAME_LENGTH) }),
    userEditable: false,
  };
  if (group === undefined && tagLength === undefined && !isUnlisted) return { type: 'task', range, attributes };
  return { type: 'task', range, attributes, details: { tag, tagLength, isUnlisted } };
}
