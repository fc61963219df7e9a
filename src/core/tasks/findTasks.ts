import { memoize } from '../collections';
import { contentTypeOf, isContentType } from '../content/contentTypes';
import { syntaxOf } from '../content/syntaxOf';
import type { ContentTypeDeclaration } from '../declarations/contentTypesSchema';
import { commentsIn, type Syntax } from '../languages/lexer';
import type { Finding } from '../markers/finding';
import { compileGlobs, type PathTest } from '../text/globs';
import { LineIndex } from '../text/lines';
import { oneLine } from '../text/wording';
import { BOXES, checkboxesIn } from './checkboxes';
import { tasksInComment } from './commentTasks';
import { spellingsOf, TagFinder } from './tags';
import { MAX_MESSAGE_LENGTH, type Task } from './task';
import type { TaskPlan } from './taskSettings';

const NO_TYPES: readonly ContentTypeDeclaration[] = [];

/** The part of a scan's plan that is about tasks. */
interface Plan {
  readonly tasks?: TaskPlan | undefined;
  readonly contentTypes?: readonly ContentTypeDeclaration[] | undefined;
}

/** The tasks of a file. `text` must have `\n` for its line ends. */
export function findTasks(plan: Plan, path: string, text: string): Finding[] {
  const { tasks: taskPlan, contentTypes = [] } = plan;
  if (!taskPlan || !seeksTasksIn(plan, path)) return [];
  const type = contentTypeOf(path, () => /^.{0,200}/.exec(text)?.[0] ?? '', contentTypes);
  const tasks = [
    ...taggedIn(text, syntaxOf(type, plan), compile(taskPlan).finder),
    ...(taskPlan.checkboxes && isContentType(type, 'markdown', contentTypes) ? checkboxesIn(text) : []),
  ].sort((a, b) => a.start - b.start);

  const lines = new LineIndex(
    text.slice(
      0,
      tasks.reduce((last, { end }) => Math.max(last, end), 0),
    ),
  );
  return tasks.map(({ start, end, message, tag, priority, done, owner }) => ({
    type: 'task',
    range: lines.rangeAt(start, end),
    attributes: {
      message: oneLine(message, MAX_MESSAGE_LENGTH),
      tag,
      priority,
      done,
      ...(owner && { owner }),
      userEditable: false,
    },
  }));
}

export function seeksTasksIn({ tasks }: Plan, path: string): boolean {
  return tasks !== undefined && compile(tasks).appliesTo(path);
}

export interface TaskNeedles {
  readonly needles: readonly string[];
  readonly ignoreCase: boolean;
}

/**
 * A file that holds none of these strings has no task.
 * @param path leaves out the checkboxes if this file cannot be Markdown. The result is then one of two objects.
 */
export function taskNeedles({ tasks, contentTypes = NO_TYPES }: Plan, path?: string): TaskNeedles {
  if (!tasks) return { needles: [], ignoreCase: false };
  const { inCode, inMarkdown } = compile(tasks);
  if (path === undefined) return inMarkdown;
  return markdownTestOf(contentTypes)(path) ? inMarkdown : inCode;
}

const markdownTests = new WeakMap<readonly ContentTypeDeclaration[], PathTest>();

/** Whether a file may be Markdown, by its path. This is asked of every file, so it looks only at the types that are. */
function markdownTestOf(declared: readonly ContentTypeDeclaration[]): PathTest {
  const known = markdownTests.get(declared);
  if (known) return known;
  const isMarkdown = memoize((id: string | undefined) => isContentType(id, 'markdown', declared));
  const claimants = declared.filter(({ id }) => isMarkdown(id));
  const test: PathTest = claimants.some(({ firstLine }) => firstLine !== undefined)
    ? () => true
    : (path) => isMarkdown(contentTypeOf(path, () => '', claimants));
  markdownTests.set(declared, test);
  return test;
}

function taggedIn(text: string, syntax: Syntax, finder: TagFinder): Task[] {
  const candidates = finder.candidatesIn(text);
  const last = candidates.at(-1);
  if (last === undefined) return [];
  let next = 0;
  return commentsIn(text, syntax, last).flatMap((comment) => {
    while ((candidates[next] ?? Infinity) < comment.start) next++;
    return (candidates[next] ?? Infinity) < comment.end ? tasksInComment(text, comment, finder) : [];
  });
}

interface Compiled {
  readonly finder: TagFinder;
  readonly appliesTo: PathTest;
  readonly inCode: TaskNeedles;
  readonly inMarkdown: TaskNeedles;
}

const compiled = new WeakMap<TaskPlan, Compiled>();

function compile(plan: TaskPlan): Compiled {
  const known = compiled.get(plan);
  if (known) return known;
  const needles = spellingsOf(plan.tags).map(({ text }) => text);
  const ignoreCase = plan.tags.some((tag) => tag.ignoreCase);
  const result = {
    finder: new TagFinder(plan.tags),
    appliesTo: compileGlobs(plan.files),
    inCode: { needles, ignoreCase },
    inMarkdown: { needles: plan.checkboxes ? [...needles, ...BOXES] : needles, ignoreCase },
  };
  compiled.set(plan, result);
  return result;
}
