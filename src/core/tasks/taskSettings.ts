import { listOf } from '../collections';
import type { Contribution, Report } from '../declarations/contribution';
import type { TagDeclaration, TasksDeclaration } from '../declarations/taskSchema';
import type { Folders } from '../markers/folders';
import type { Priority } from '../markers/marker';
import type { Resource } from '../markers/resource';

export const DEFAULT_TAGS: readonly TagDeclaration[] = [
  { name: 'TODO' },
  { name: 'FIXME', priority: 'high' },
  { name: 'XXX' },
  { name: 'HACK' },
  { name: 'BUG', priority: 'high' },
];

/** A folder's `tasks`, with its defaults filled in. */
export interface TaskSettings {
  readonly enabled: boolean;
  readonly tags: readonly TagDeclaration[];
  readonly files: readonly string[];
  readonly checkboxes: boolean;
}

export interface Tag {
  readonly name: string;
  readonly priority: Priority;
  readonly ignoreCase: boolean;
}

/** The part of the settings that decides what is found. A new colour needs no new scan. */
export interface TaskPlan {
  readonly tags: readonly Tag[];
  readonly files: readonly string[];
  readonly checkboxes: boolean;
}

/** Each key comes from the first source that has it, and a markers.json comes before the user's settings. */
export function resolveTasks(
  sources: readonly Contribution[],
  folders: Folders,
  report: Report,
): ReadonlyMap<Resource, TaskSettings> {
  const declared = sources.flatMap((source) => {
    const { tasks } = source.declarations;
    return tasks ? [{ folder: source.folder, tasks: { ...tasks, tags: uniqueTags(source, report) } }] : [];
  });
  return new Map(
    folders.all.map(({ resource }) => [
      resource,
      taskSettingsOf(...declared.filter(({ folder = resource }) => folder === resource).map(({ tasks }) => tasks)),
    ]),
  );
}

export function taskSettingsOf(...declared: TasksDeclaration[]): TaskSettings {
  const first = <K extends keyof TasksDeclaration>(key: K): TasksDeclaration[K] | undefined =>
    declared.find((tasks) => tasks[key] !== undefined)?.[key];
  return {
    enabled: first('enabled') ?? true,
    tags: first('tags') ?? DEFAULT_TAGS,
    files: listOf(first('files')),
    checkboxes: first('checkboxes') ?? true,
  };
}

export function taskPlanOf({ enabled, tags, files, checkboxes }: TaskSettings): TaskPlan | undefined {
  if (!enabled || (tags.length === 0 && !checkboxes)) return undefined;
  return {
    tags: tags.map(({ name, priority = 'normal', ignoreCase = false }) => ({ name, priority, ignoreCase })),
    files,
    checkboxes,
  };
}

function uniqueTags(source: Contribution, report: Report): TagDeclaration[] | undefined {
  const seen = new Set<string>();
  return source.declarations.tasks?.tags?.filter((value, index) => {
    if (!seen.has(value.name)) return seen.add(value.name);
    report({ value, source, path: ['tasks', 'tags', index] }, ['name'], `The tag "${value.name}" is already listed.`);
    return false;
  });
}
