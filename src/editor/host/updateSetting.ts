import * as vscode from 'vscode';

/** Sets `markers.<key>` for the user, or for the workspace if that has a value of its own, which would win. */
export function updateSetting(key: string, value: unknown): Thenable<void> {
  const settings = vscode.workspace.getConfiguration('markers');
  return settings.update(key, value, settings.inspect(key)?.workspaceValue === undefined);
}
