import * as vscode from 'vscode';
import { hasSettings } from '../../core/sources/tasks/todoTree/importSettings';
import { SECTIONS, type TodoTreeScope } from '../../core/sources/tasks/todoTree/settings';

const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;

export interface SettingsScope {
  readonly target: vscode.ConfigurationTarget;
  readonly folder: vscode.Uri | undefined;
  readonly theirs: TodoTreeScope;
}

/** The scopes that hold settings of Todo Tree, the weakest first. VS Code keeps those of an uninstalled extension. */
export function todoTreeScopes(): SettingsScope[] {
  const { workspaceFile, workspaceFolders = [] } = vscode.workspace;
  // The settings of a folder that is open by itself are those of the workspace.
  const folders = workspaceFile ? workspaceFolders.map(({ uri }) => scopeOf(WorkspaceFolder, uri)) : [];
  return [scopeOf(Global), scopeOf(Workspace), ...folders].filter(({ theirs }) => hasSettings(theirs));
}

/** The value that is set in exactly this scope, not inherited. */
export function valueIn(
  settings: vscode.WorkspaceConfiguration,
  key: string,
  target: vscode.ConfigurationTarget,
): unknown {
  const { globalValue, workspaceValue, workspaceFolderValue } = settings.inspect(key) ?? {};
  return { [Global]: globalValue, [Workspace]: workspaceValue, [WorkspaceFolder]: workspaceFolderValue }[target];
}

function scopeOf(target: vscode.ConfigurationTarget, folder?: vscode.Uri): SettingsScope {
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  const theirs = Object.fromEntries(SECTIONS.map((section) => [section, valueIn(settings, section, target)]));
  return { target, folder, theirs };
}
