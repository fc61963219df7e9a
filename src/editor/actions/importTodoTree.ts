import * as vscode from 'vscode';
import {
  changesOf,
  describeImport,
  importTodoTree,
  type TodoTreeImport,
} from '../../core/sources/tasks/todoTree/importSettings';
import { SECTIONS } from '../../core/sources/tasks/todoTree/settings';
import { todoTreeScopes, valueIn, type SettingsScope } from '../config/todoTreeScopes';
import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { inform } from '../host/messages';
import type { ImportOffers } from '../views/importOffers';

const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
const [SHOW_SETTINGS, SHOW_ALL] = ['Show Settings', 'Show All'];
/** VS Code cuts a notification short after this. */
const MAX_NOTIFICATION = 1000;

export function registerTodoTreeImport(workbench: Workbench, offers: ImportOffers): vscode.Disposable {
  return registerCommands({
    importTodoTree: async () => {
      const message = await run(workbench);
      await offers.onTaken('tasks');
      tell(workbench, message);
      return message;
    },
  });
}

/** Works whether or not Todo Tree is still installed. Each setting is written to the scope that it came from. */
async function run(workbench: Workbench): Promise<string> {
  const roots = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath.replaceAll('\\', '/'));
  const scopes = scopesToWrite(roots);
  const imports = new Map<SettingsScope, TodoTreeImport>();
  for (const scope of scopes) {
    const weaker = scopes.filter(({ target }) => target < scope.target);
    const imported = importTodoTree(
      [...weaker, scope].map(({ theirs }) => theirs),
      scope.target === Global ? [] : roots,
    );
    const inherited = weaker.flatMap((one) => imports.get(one) ?? []).at(-1)?.values;
    const ours = vscode.workspace.getConfiguration('markers', scope.folder);
    const present = (key: string): unknown => valueIn(ours, key, scope.target);
    const hidden = (key: string): unknown =>
      (scope.target > Workspace ? valueIn(ours, key, Workspace) : undefined) ?? valueIn(ours, key, Global);
    for (const [key, value] of changesOf(imported.values, inherited, present, hidden))
      await ours.update(key, value, scope.target);
    imports.set(scope, imported);
  }
  if (imports.size === 0)
    return ['Your settings have none of Todo Tree’s. Its default tags work here as they are.', ...languageNotes()].join(
      ' ',
    );
  const notes = [...languageNotes(), ...(await fileNotes(workbench)), ...overrideNotes(workbench, scopes)];
  return [describeImport([...imports.values()]), ...notes].join(' ');
}

/** A glob in the user's settings that names this workspace's folder is for this workspace alone. */
function scopesToWrite(roots: readonly string[]): SettingsScope[] {
  const scopes = todoTreeScopes();
  const [user, ...rest] = scopes;
  if (user?.target !== Global || rest[0]?.target === Workspace) return scopes;
  const [anywhere, here] = [[], roots].map((one) => importTodoTree([user.theirs], one).values['tasks.files'].length);
  return anywhere === here ? scopes : [user, { target: Workspace, folder: undefined, theirs: {} }, ...rest];
}

function languageNotes(): string[] {
  return SECTIONS.flatMap((section) => {
    const ids = vscode.workspace.getConfiguration(section).inspect('regex.regex')?.languageIds ?? [];
    return ids.length > 0 ? `The ${section}.regex.regex for ${ids.join(', ')} is not carried over.` : [];
  });
}

/** Notes on ignore files and excludes that make Todo Tree and this extension scan different files. */
async function fileNotes({ resources, texts }: Workbench): Promise<string[]> {
  const notes = new Set<string>();
  for (const { resource } of resources.folders.all) {
    for (const name of ['.ignore', '.rgignore']) {
      if ((await texts.presenceOf(resources.within(resource, name))) !== 'missing')
        notes.add(`${name} is not read here: copy its globs to markers.build.exclude.`);
    }
    const settings = vscode.workspace.getConfiguration(undefined, resources.uriOf(resource));
    const isSame = SECTIONS.some(
      (one) => settings.get(`${one}.filtering.useBuiltInExcludes`) === 'file and search excludes',
    );
    for (const key of isSame ? [] : ['files.exclude', 'search.exclude']) {
      const { globalValue, workspaceValue, workspaceFolderValue } = settings.inspect(key) ?? {};
      if (globalValue ?? workspaceValue ?? workspaceFolderValue) notes.add(`Your ${key} applies to tasks here.`);
    }
  }
  return [...notes];
}

function overrideNotes({ configuration, resources }: Workbench, scopes: readonly SettingsScope[]): string[] {
  const keys = Object.keys(importTodoTree([]).values);
  const notes = resources.folders.all.flatMap(({ resource }) => {
    const uri = resources.uriOf(resource);
    const inFile = Object.keys(configuration.sourceOf(resource)?.contribution?.declarations.tasks ?? {});
    const strongest = scopes.findLast(({ folder }) => !folder || resources.of(folder) === resource)?.target ?? 0;
    const stronger = (vscode.workspace.workspaceFile ? [Workspace, WorkspaceFolder] : [Workspace]).filter(
      (target) => target > strongest,
    );
    const ours = vscode.workspace.getConfiguration('markers', uri);
    return keys.flatMap((key) => {
      if (inFile.some((one) => `tasks.${one}` === key)) return `${key} in markers.json`;
      return stronger.some((target) => valueIn(ours, key, target) !== undefined) ? `markers.${key}` : [];
    });
  });
  return notes.length > 0 ? [`What this workspace sets wins over the import: ${[...new Set(notes)].join(', ')}.`] : [];
}

function tell({ log }: Workbench, message: string): void {
  log.info(message);
  const buttons = message.length > MAX_NOTIFICATION ? [SHOW_ALL, SHOW_SETTINGS] : [SHOW_SETTINGS];
  void inform(message, ...buttons).then((choice) => {
    if (choice === SHOW_ALL) log.show();
    else if (choice) void vscode.commands.executeCommand('workbench.action.openSettings', 'markers.tasks');
  });
}
