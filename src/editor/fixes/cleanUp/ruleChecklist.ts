import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import type { RuleRow } from '../../../core/fixes/ruleRows';
import { originOf } from '../../../core/listings/summary';
import { fileOf } from '../../../core/markers/cells';
import type { Marker } from '../../../core/markers/marker';
import { counted, formatNumber, oneLine } from '../../../core/text/wording';
import { headlineOf } from '../../../core/tools/twins';
import { withoutIcons } from '../../host/messages';

type Item = vscode.QuickPickItem & { readonly row?: RuleRow };

/** A button that leads to the checklist of another scope. */
interface OtherScope {
  readonly icon: string;
  readonly tooltip: string;
}

const HEADINGS = { safe: 'Safe fixes', unsafe: 'Unsafe fixes' };

/** Lists rules with checkboxes, and resolves to the problems of the ticked ones. */
export function chooseRules(
  title: string,
  rows: readonly RuleRow[],
  other: OtherScope | undefined,
): Promise<Marker[] | 'otherScope' | undefined> {
  const picker = vscode.window.createQuickPick<Item>();
  picker.items = [...groupBy(rows, ({ safety }) => safety)].flatMap(([safety, alike]): Item[] => [
    { label: HEADINGS[safety], kind: vscode.QuickPickItemKind.Separator },
    ...alike.map(itemOf),
  ]);
  picker.canSelectMany = true;
  picker.matchOnDescription = true;
  picker.ignoreFocusOut = true;
  picker.placeholder = 'Untick what should stay, then Enter for a preview';
  picker.buttons = other ? [{ iconPath: new vscode.ThemeIcon(other.icon), tooltip: other.tooltip }] : [];

  const markersOf = (items: readonly Item[]): Marker[] => items.flatMap(({ row }) => row?.markers ?? []);
  const describe = (items: readonly Item[]): void => {
    const [ticked, all] = [markersOf(items), markersOf(picker.items)];
    picker.title = `${title}: ${formatNumber(ticked.length)} of ${formatNumber(all.length)}, in ${filesOf(ticked)}`;
  };
  picker.selectedItems = picker.items.filter(({ row }) => row?.safety === 'safe');
  describe(picker.selectedItems);

  return new Promise<Marker[] | 'otherScope' | undefined>((resolve) => {
    picker.onDidChangeSelection(describe);
    picker.onDidTriggerButton(() => resolve('otherScope'));
    picker.onDidAccept(() => picker.selectedItems.length > 0 && resolve(markersOf(picker.selectedItems)));
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  }).finally(() => picker.dispose());
}

function itemOf(row: RuleRow): Item {
  const { markers, safety } = row;
  const count = `${formatNumber(markers.length)}${safety === 'unsafe' ? ' unsafe' : ''} in ${filesOf(markers)}`;
  return {
    row,
    // Clippy's codes begin with its name.
    label: withoutIcons(originOf(markers[0]).replace(/^(.+)\(\1::/, '$1(')),
    description: withoutIcons(`${count} · ${oneLine(headlineOf(markers[0]), 80)}`),
  };
}

function filesOf(markers: readonly Marker[]): string {
  return counted(new Set(markers.map(({ resource }) => fileOf(resource))).size, 'file');
}
