import * as vscode from 'vscode';
import { withoutFormula } from '../../core/export/csv';
import { toTextLine } from '../../core/export/plainText';
import { descriptionOf, type Marker } from '../../core/markers/marker';
import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { helpUriOf } from '../host/diagnostics';
import { inform } from '../host/messages';
import type { Targets } from './targets';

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
