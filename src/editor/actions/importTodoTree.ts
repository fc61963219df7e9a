import * as vscode from 'vscode';
import { listOf } from '../../core/collections';
import { describeImport, importTodoTree, TODO_TREE_KEYS } from '../../core/tasks/todoTree';
import { isObject } from '../../core/unknowns';
import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { inform } from '../host/messages';

const SHOW = 'Show Settings';

export function registerTodoTreeImport(workbench: Workbench): vscode.Disposable {
  return registerCommands({ importTodoTree: () => run(workbench) });
}

/** Works whether or not Todo Tree is still installed. Returns what it tells the user. */
async function run({ configuration }: Workbench): Promise<string> {
  const theirs = vscode.workspace.getConfiguration('todo-tree');
  const set = TODO_TREE_KEYS.flatMap((key) => {
    const { globalValue, workspaceValue } = theirs.inspect(key) ?? {};
    return (workspaceValue ?? globalValue) === undefined ? [] : [{ key, isLocal: workspaceValue !== undefined }];
  });
  if (set.length === 0)
    return tell('Your settings have no Todo Tree tags, highlights or globs. Its default tags work here as they are.');

  const imported = importTodoTree(Object.fromEntries(set.map(({ key }) => [key, theirs.get(key)])));
  // What was set for one workspace stays with it.
  const isGlobal = !set.some(({ isLocal }) => isLocal);
  const ours = vscode.workspace.getConfiguration('markers.tasks');
  const present = (key: string): readonly unknown[] =>
    listOf(ours.inspect(key)?.[isGlobal ? 'globalValue' : 'workspaceValue']);
  const isImported = (tag: unknown): boolean => isObject(tag) && imported.tags.some(({ name }) => name === tag.name);
  await ours.update('tags', [...imported.tags, ...present('tags').filter((tag) => !isImported(tag))], isGlobal);
  if (imported.files.length > 0)
    await ours.update('files', [...new Set([...present('files'), ...imported.files])], isGlobal);

  const isOverridden = configuration.registry.folders.all.some(({ resource }) => {
    const tasks = configuration.sourceOf(resource)?.contribution?.declarations.tasks;
    return tasks?.tags ?? tasks?.files;
  });
  return tell(
    describeImport(imported) + (isOverridden ? ' In this workspace, "tasks" in markers.json wins over them.' : ''),
  );
}

function tell(message: string): string {
  void inform(message, SHOW).then(
    (choice) => choice && vscode.commands.executeCommand('workbench.action.openSettings', 'markers.tasks'),
  );
  return message;
}
