import { listOf } from '../../collections';
import type { ContentTypeDeclaration } from '../../declarations/contentTypesSchema';
import type { TagDeclaration, TaskPatternDeclaration, TasksDeclaration } from '../../declarations/taskSchema';
import { BOXES } from './checkboxes';
import type { TaskPattern } from './patterns';
import type { Tag } from './task';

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
  readonly position: NonNullable<TasksDeclaration['position']>;
  readonly patterns: readonly TaskPatternDeclaration[];
  readonly subTagPattern: string | undefined;
  readonly files: readonly string[];
  readonly checkboxes: boolean;
  readonly templateCheckboxes: boolean;
  readonly prose: boolean;
}

/** The part of the settings that decides what is found. A new colour needs no new scan. */
export interface TaskPlan extends Omit<TaskSettings, 'enabled' | 'tags' | 'patterns'> {
  readonly tags: readonly Tag[];
  readonly patterns: readonly TaskPattern[];
}

/** The part of a scan's plan that finding tasks needs. */
export interface TaskScanPlan {
  readonly tasks?: TaskPlan | undefined;
  readonly contentTypes?: readonly ContentTypeDeclaration[] | undefined;
}

/** Each key comes from the first declaration that has it. */
export function taskSettingsOf(...declared: TasksDeclaration[]): TaskSettings {
  const first = <K extends keyof TasksDeclaration>(key: K): TasksDeclaration[K] | undefined =>
    declared.find((tasks) => tasks[key] !== undefined)?.[key];
  return {
    enabled: first('enabled') ?? true,
    tags: withGroupTraits(first('tags') ?? DEFAULT_TAGS),
    position: first('position') ?? 'anywhere',
    patterns: first('patterns') ?? [],
    subTagPattern: first('subTagPattern') || undefined,
    files: listOf(first('files')),
    checkboxes: first('checkboxes') ?? true,
    templateCheckboxes: first('templateCheckboxes') ?? false,
    prose: first('prose') ?? true,
  };
}

export function taskPlanOf(settings: TaskSettings): TaskPlan | undefined {
  const { enabled, tags, position, patterns, subTagPattern, files, checkboxes } = settings;
  if (!enabled || (tags.length + patterns.length === 0 && !checkboxes)) return undefined;
  return {
    tags: tags.map(({ name, priority = 'normal', ignoreCase = false, group, listed }) => ({
      name,
      priority,
      ignoreCase,
      // In the middle of a comment, `[x]` is an index.
      startsOnly: position !== 'anywhere' || BOXES.includes(name),
      group: group === name ? undefined : group,
      isUnlisted: listed === false || undefined,
    })),
    position,
    patterns: patterns.map(patternOf),
    subTagPattern,
    files,
    checkboxes,
    templateCheckboxes: settings.templateCheckboxes,
    prose: settings.prose,
  };
}

/** A tag in a group inherits the priority and style of the tag that the group is named after. */
function withGroupTraits(tags: readonly TagDeclaration[]): TagDeclaration[] {
  return tags.map((tag) => {
    const head = tags.find(({ name }) => name === tag.group);
    return head ? { ...head, ignoreCase: undefined, ...tag } : tag;
  });
}

function patternOf({ pattern, flags = '', in: part, tag, files, contentType }: TaskPatternDeclaration): TaskPattern {
  const allFlags = [...new Set(`dgm${flags}`)].join('');
  return { pattern, flags: allFlags, in: part, tag, files: listOf(files), contentTypes: listOf(contentType) };
}
