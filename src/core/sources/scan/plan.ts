import type { ContentTypeDeclaration } from '../../declarations/contentTypesSchema';
import type { Declared } from '../../declarations/contribution';
import type { Resource } from '../../model/markers/resource';
import type { FolderContentTypes } from '../content/contentTypes';
import type { FileSelector } from '../content/fileSelector';
import type { FolderRules } from '../rules/resolveRules';
import { ruleOf, type Rule } from '../rules/rule';
import type { FolderTasks } from '../tasks/resolveTasks';
import { taskPlanOf, type TaskPlan } from '../tasks/taskSettings';

/** What to look for in one workspace folder. Plain JSON, so that it can be compared and sent to a worker. */
export interface ScanPlan {
  /** In the order of `Registry.rules`. */
  readonly rules: readonly Rule[];
  /** Absent when tasks are turned off. */
  readonly tasks?: TaskPlan | undefined;
  readonly contentTypes?: readonly ContentTypeDeclaration[] | undefined;
  /** Makes the scan only list the text files that match, as `undecoded`. */
  readonly onlyLists?: FileSelector;
}

/** The part of the registry that a scan reads. */
interface ScanDeclarations {
  readonly rules: FolderRules;
  readonly tasks: ReadonlyMap<Resource, FolderTasks>;
  readonly contentTypes: FolderContentTypes;
}

export function planOf(registry: ScanDeclarations, folder: Resource): ScanPlan {
  const tasks = registry.tasks.get(folder);
  return {
    rules: (registry.rules.get(folder) ?? []).map(({ value }) => ruleOf(value)),
    tasks: tasks && taskPlanOf(tasks),
    contentTypes: registry.contentTypes.get(folder),
  };
}

/** The name of a pattern in messages. The rules' patterns are numbered first, then the tasks'. */
export function patternNameAt({ rules, tasks }: ScanPlan, index: number): string {
  const [rule, pattern] = [rules[index], tasks?.patterns[index - rules.length]];
  if (rule) return `The rule "${rule.id}"`;
  return pattern ? `The task pattern /${pattern.pattern}/` : `The sub-tag pattern /${tasks?.subTagPattern}/`;
}

/** Where the pattern with this index is declared. */
export function patternPlaceAt(
  registry: ScanDeclarations,
  folder: Resource,
  index: number,
): Pick<Declared<unknown>, 'source' | 'path'> | undefined {
  const rules = registry.rules.get(folder) ?? [];
  const rule = rules[index];
  if (rule) return { source: rule.source, path: [...rule.path, 'pattern'] };
  return registry.tasks.get(folder)?.places[index - rules.length];
}

export function isEmptyPlan(plan: ScanPlan): boolean {
  return plan.rules.length === 0 && !plan.tasks && !plan.onlyLists;
}
