import * as vscode from 'vscode';
import { registerCommands } from '../host/commands';
import type { FocusTracker } from './panes/focusTracker';

/** The commands that concern all views at once. */
export function registerViewCommands(extensionId: string, focusTracker: FocusTracker): vscode.Disposable {
  return registerCommands({
    async showMarkersHere(clicked, selected) {
      const given: unknown[] =
        Array.isArray(selected) && selected.length > 0
          ? selected
          : [clicked ?? vscode.window.activeTextEditor?.document.uri];
      const uris = given.filter((uri) => uri instanceof vscode.Uri);
      if (uris.length === 0) return;
      focusTracker.pick(uris);
      await vscode.commands.executeCommand('workbench.view.extension.markers');
    },
    showMarkersEverywhere: () => focusTracker.pick(undefined),
    showHints: () => setHintsShown(true),
    hideHints: () => setHintsShown(false),
    openWalkthrough: () =>
      vscode.commands.executeCommand('workbench.action.openWalkthrough', `${extensionId}#gettingStarted`),
  });
}

function setHintsShown(shown: boolean): Thenable<void> {
  const settings = vscode.workspace.getConfiguration('markers');
  // Writing the user's settings would have no effect under a workspace's own value.
  const isGlobal = settings.inspect('showHints')?.workspaceValue === undefined;
  return settings.update('showHints', shown, isGlobal);
}
