import type { ContentTypeDeclaration } from '../../../../../src/core/declarations/contentTypesSchema';
import type { TasksDeclaration } from '../../../../../src/core/declarations/taskSchema';
import { scan } from '../../../../../src/core/sources/scan/scan';
import { taskPlanOf, taskSettingsOf } from '../../../../../src/core/sources/tasks/taskSettings';

export const planWith = (tasks: TasksDeclaration = {}, contentTypes: ContentTypeDeclaration[] = []) => ({
  rules: [],
  tasks: taskPlanOf(taskSettingsOf(tasks)),
  contentTypes,
});

const DEFAULT_PLAN = planWith();

export const tasksIn = (path: string, text: string, plan = DEFAULT_PLAN) => scan(plan, path, text);

export const messagesIn = (path: string, text: string, plan = DEFAULT_PLAN) =>
  tasksIn(path, text, plan).map(({ attributes }) => attributes.message);
