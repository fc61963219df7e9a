import * as vscode from 'vscode';
import { descriptionOf, type Marker } from '../../core/model/markers/marker';
import { toTextLine, withoutFormula } from '../../core/presentation/export/formats';
import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { helpUriOf } from '../host/diagnostics';
import { inform } from '../host/messages';
import { updateSetting } from '../host/updateSetting';
import type { Targets } from './commandTargets';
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

/** What can be done with any marker, without changing it. */
export function registerRowCommands({ configuration }: Workbench, targets: Targets): vscode.Disposable {
  const copy = async (args: readonly unknown[], textOf: (marker: Marker) => string): Promise<void> => {
    const markers = targets.markersOf(args);
    if (markers.length > 0) await vscode.env.clipboard.writeText(markers.map(textOf).join('\n'));
  };
  return registerCommands({
    copy: (...args) => copy(args, (marker) => toTextLine(marker, configuration.registry)),
    copyMessage: (...args) => copy(args, (marker) => withoutFormula(descriptionOf(marker))),
    async openHelp(...args) {
      const [uri] = targets.markersOf(args).flatMap((marker) => helpUriOf(marker) ?? []);
      if (uri) await vscode.env.openExternal(uri);
      else void inform('This marker links to no web page.');
    },
  });
}
