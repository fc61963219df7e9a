// Merges the matches of the user's task patterns with the tasks found by tags and checkboxes.
import { getOrCreate, partitionPoint } from '../../collections';
import { firstLineOf } from '../content/fileSelector';
import type { Comment } from '../languages/lexer';
import { compilePattern, type CompiledPattern, type PatternMatch } from './patterns';
import { MAX_MESSAGE_LENGTH, type Tag, type Task } from './task';
import type { TaskScanPlan } from './taskSettings';

interface ScannedFile {
  readonly path: string;
  readonly text: string;
  readonly comments: () => readonly Comment[];
  /** Called with a pattern's index before it runs. The sub-tag pattern comes last. Return false to skip the pattern. */
  readonly beforePattern?: ((index: number) => boolean) | undefined;
}

const DEFAULT_TAG = 'TODO';
const MAX_TAG_LENGTH = 40;

/** Whether a pattern may find a task in this file, even if it holds no tag. */
export function hasTaskPatternFor(plan: TaskScanPlan, path: string): boolean {
  return patternsOf(plan).some(({ appliesTo }) => appliesTo(path));
}

/** @param found in the order of the text, as is the result */
export function withPatternTasks(found: readonly Task[], plan: TaskScanPlan, file: ScannedFile): readonly Task[] {
  if (!plan.tasks) return found;
  const { tags, position, subTagPattern, patterns } = plan.tasks;
  const { path, text, beforePattern = () => true } = file;
  if (patterns.length === 0 && position !== 'patterns' && subTagPattern === undefined) return found;
  const starts = new Set(found.map(({ start }) => start));
  let comments: readonly Comment[] | undefined;

  const byStart = new Map<number, Task>();
  patternsOf(plan).forEach((pattern, index) => {
    if (!pattern.appliesTo(path, () => firstLineOf(text)) || !beforePattern(index)) return;
    for (const hit of pattern.find(text, () => (comments ??= file.comments()), starts)) {
      const existing = existingTaskAt(hit, found);
      const task = existing?.isCheckbox ? existing : taskOf(hit, existing, text, tags);
      if (!byStart.has(task.start)) byStart.set(task.start, task);
    }
  });
  const others = found.filter(
    ({ start, isCheckbox }) => !byStart.has(start) && (position !== 'patterns' || isCheckbox),
  );
  const tasks = byStart.size === 0 ? others : [...others, ...byStart.values()].sort((a, b) => a.start - b.start);
  const seeksSubTags = subTagPattern !== undefined && tasks.length > 0 && beforePattern(patterns.length);
  return seeksSubTags ? withSubTags(tasks, subTagPattern, text, tags) : tasks;
}

/** The task that was already found at this match. `@todo` starts one character before the match's tag. */
function existingTaskAt({ start, tagEnd, matchEnd }: PatternMatch, tasks: readonly Task[]): Task | undefined {
  const next = tasks[partitionPoint(tasks.length, (index) => (tasks[index]?.start ?? 0) < start - 1)];
  return next && next.start < (tagEnd ?? matchEnd) ? next : undefined;
}

/** Values from the pattern win, and the task already found there fills in the rest. */
function taskOf(hit: PatternMatch, existing: Task | undefined, text: string, tags: readonly Tag[]): Task {
  const written = (hit.tag || (existing?.tag ?? DEFAULT_TAG)).slice(0, MAX_TAG_LENGTH);
  const tag =
    tags.find(({ name }) => name === written) ?? tags.find(({ name }) => name.toLowerCase() === written.toLowerCase());
  const { start } = existing ?? hit;
  const end = hit.message === undefined && existing ? existing.end : Math.max(hit.end, start + 1);
  const firstWord = /^[\p{L}\p{N}_]*/u.exec(text.slice(start, start + MAX_TAG_LENGTH))?.[0] ?? '';
  return {
    start,
    end,
    message: hit.message ?? existing?.message ?? text.slice(start, end),
    tag: tag?.name ?? written,
    tagLength: hit.tagEnd === undefined ? Math.max(firstWord.length, 1) : hit.tagEnd - start,
    priority: tag?.priority ?? 'normal',
    done: false,
    owner: hit.owner ?? existing?.owner,
    subTag: hit.subTag,
  };
}

function withSubTags(tasks: readonly Task[], source: string, text: string, tags: readonly Tag[]): Task[] {
  const [exact, anyCase] = [new RegExp(source), new RegExp(source, 'i')];
  return tasks.map((task) => {
    if (task.subTag !== undefined) return task;
    const from = task.start + (task.tagLength ?? task.tag.length + Number(isDocTag(task, text)));
    const line = text.slice(from, Math.min(task.end, from + MAX_MESSAGE_LENGTH)).split('\n', 1)[0] ?? '';
    const match = (tags.find(({ name }) => name === task.tag)?.ignoreCase ? anyCase : exact).exec(line.trim());
    return { ...task, subTag: (match?.groups?.subTag ?? match?.[1])?.trim() };
  });
}

function isDocTag({ tag, start }: Task, text: string): boolean {
  return tag === DEFAULT_TAG && /[@\\]/.test(text.charAt(start));
}

const compiled = new WeakMap<TaskScanPlan, readonly CompiledPattern[]>();

function patternsOf(plan: TaskScanPlan): readonly CompiledPattern[] {
  const { tasks, contentTypes = [] } = plan;
  if (!tasks?.patterns.length) return [];
  return getOrCreate(compiled, plan, () =>
    tasks.patterns.map((each) => compilePattern(each, tasks.tags, contentTypes)),
  );
}
