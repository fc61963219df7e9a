import * as vscode from 'vscode';
import { registerCommands } from '../host/commands';
import { updateSetting } from '../host/updateSetting';
import type { FocusTracker } from './panes/focusTracker';

/** The commands that concern all views at once. */
export function registerViewCommands(context: vscode.ExtensionContext, focusTracker: FocusTracker): vscode.Disposable {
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
    showHints: () => updateSetting('showHints', true),
    hideHints: () => updateSetting('showHints', false),
    openWalkthrough: () =>
      vscode.commands.executeCommand('workbench.action.openWalkthrough', `${context.extension.id}#gettingStarted`),
    async openManual() {
      // Packaging writes manual.md, so a checkout has none.
      const name = context.extensionMode === vscode.ExtensionMode.Production ? 'manual.md' : 'README.md';
      await vscode.commands.executeCommand('markdown.showPreview', vscode.Uri.joinPath(context.extensionUri, name));
    },
  });
}
