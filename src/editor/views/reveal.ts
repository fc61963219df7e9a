import * as vscode from 'vscode';
import type { Folders } from '../../core/model/markers/folders';
import type { Marker, RelatedLocation } from '../../core/model/markers/marker';
import { fileOf } from '../../core/model/markers/notebookCells';
import type { Resource } from '../../core/model/markers/resource';
import type { Range } from '../../core/model/text/range';
import { addressOf } from '../../core/presentation/listings/labels';
import {
  labelOfRelated,
  rowsOutsideFlows,
  stepsOf,
  type RelatedRow,
} from '../../core/presentation/listings/relatedRows';
import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { inform, withoutIcons } from '../host/messages';
import { toEditorRange } from '../host/ranges';
import { tabsOf } from '../host/tabs';
import type { Targets } from './commandTargets';

interface RevealOptions {
  readonly preserveFocus?: boolean;
}

export function registerReveal(workbench: Workbench, targets: Targets): vscode.Disposable {
  return registerCommands({
    async reveal(...args) {
      const [marker] = targets.markersOf(args);
      // The focus stays in the list, as in the Problems panel, so that keys go on to work there.
      if (marker) await revealMarker(workbench, marker, { preserveFocus: true });
    },
    async goTo(...args) {
      const [marker] = targets.markersOf(args);
      if (marker) await revealMarker(workbench, marker);
    },
    async goToRelated(...args) {
      const [marker] = targets.markersOf(args);
      const items = marker ? relatedItemsOf(marker, workbench.resources.folders) : [];
      if (items.length === 0) return void inform('This marker has no related locations.');
      const picked = await vscode.window.showQuickPick(items, { title: 'Related Locations', matchOnDescription: true });
      const related = picked?.related;
      if (related) await revealPlace(workbench, related.resource, () => related.range, {});
    },
    async revealRelated(target, index) {
      const related = targets.markersOf([target])[0]?.details?.related?.[Number(index)];
      if (related) await revealPlace(workbench, related.resource, () => related.range, { preserveFocus: true });
    },
  });
}

function relatedItemsOf(marker: Marker, folders: Folders): (vscode.QuickPickItem & { related?: RelatedLocation })[] {
  const itemOf = (row: RelatedRow) => ({
    related: row.related,
    label: withoutIcons(labelOfRelated(row, folders)),
    description: withoutIcons(addressOf(row.related, folders)),
  });
  return [
    ...rowsOutsideFlows(marker).map(itemOf),
    ...(marker.details?.flows ?? []).flatMap((flow) => [
      { label: withoutIcons(flow.title), kind: vscode.QuickPickItemKind.Separator },
      ...stepsOf(marker, flow).map(itemOf),
    ]),
  ];
}

export async function revealMarker(workbench: Workbench, marker: Marker, options: RevealOptions = {}): Promise<void> {
  const currentRange = (): Range | undefined => {
    const current = workbench.store.get(marker.id);
    return current?.unplaced ? undefined : current?.range;
  };
  await revealPlace(workbench, marker.resource, currentRange, options);
}

/** @param rangeNow called after the document is loaded, since loading may move the marker */
export async function revealPlace(
  { texts, resources }: Workbench,
  resource: Resource,
  rangeNow: () => Range | undefined,
  { preserveFocus = false }: RevealOptions,
): Promise<void> {
  await texts.loadCells([resource]);
  // A marker whose cell is gone leads to its notebook.
  const uri = texts.documentOf(resource)?.uri ?? texts.uriOf(fileOf(resource));
  if (!texts.documentOf(resource)) {
    const stat = await Promise.resolve(vscode.workspace.fs.stat(uri)).catch(() => undefined);
    if (stat && stat.type & vscode.FileType.Directory) {
      // Revealing in the Explorer hides our trees, so merely selecting a row must not do it.
      if (!preserveFocus) await vscode.commands.executeCommand('revealInExplorer', uri);
      return;
    }
    if ((await texts.presenceOf(resource)) === 'missing') {
      void inform(`${addressOf({ resource }, resources.folders)} is not there at the moment.`);
      return;
    }
  }
  // An image or a huge file has no text document, but can still be opened.
  await Promise.resolve(vscode.workspace.openTextDocument(uri)).catch(() => undefined);
  const range = rangeNow();
  const selection = range && toEditorRange(range);
  const options = {
    selection,
    preserveFocus,
    viewColumn: columnShowing(texts.uriOf(fileOf(resource))),
  } satisfies vscode.TextDocumentShowOptions;
  await vscode.commands.executeCommand('vscode.open', uri, options);
}

/** The editor group that shows the file, or else one that has a tab for it. The active group wins a tie. */
function columnShowing(uri: vscode.Uri): vscode.ViewColumn | undefined {
  const rank = (tab: vscode.Tab): number => Number(tab.isActive) * 2 + Number(tab.group.isActive);
  return tabsOf(uri).sort((a, b) => rank(b) - rank(a))[0]?.group.viewColumn;
}
