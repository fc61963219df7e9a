import * as vscode from 'vscode';
import { groupBy } from '../../core/collections';
import { comparePositions, type Marker } from '../../core/model/markers/marker';
import { parentOf } from '../../core/model/markers/resource';
import { counted, formatNumber } from '../../core/model/text/wording';
import { isAtOrUnder } from '../../core/paths';
import { addressOf, titleOf } from '../../core/presentation/listings/labels';
import type { Registry } from '../../core/registry/registry';
import { compareText } from '../../core/views/sortOrder';
import { withoutIcons } from '../host/messages';
import type { Resolution } from './resolution';

interface MarkerChoice {
  readonly markers: readonly Marker[];
  readonly wantsPreview: boolean;
}

/** Whether closed files may hold more such problems, which no extension has reported. */
export type UnseenProblems = 'none' | 'possible' | 'likely';

type Item = vscode.QuickPickItem & { readonly marker: Marker };

/** Lists similar markers with checkboxes. Buttons tick those in the files or folders of `origins`, or all. */
export function chooseMarkers(
  resolution: Pick<Resolution, 'label' | 'whyUnanswered'>,
  all: readonly Marker[],
  origins: readonly Marker[],
  registry: Registry,
  unseen: UnseenProblems,
): Promise<MarkerChoice | 'checkClosed' | undefined> {
  const files = new Set(origins.map(({ resource }) => resource));
  const folders = [...new Set([...files].map((file) => parentOf(file) ?? file))];
  const button = (icon: string, tooltip: string): vscode.QuickInputButton => ({
    iconPath: new vscode.ThemeIcon(icon),
    tooltip,
  });
  const preview = button('diff', 'Preview the Changes');
  const checkClosed = button('search', 'Check Closed Files for More');
  const scopes = new Map<vscode.QuickInputButton, (marker: Marker) => boolean>([
    [button('file', 'Tick Those in This File'), ({ resource }) => files.has(resource)],
    [
      button('folder', 'Tick Those in This Folder'),
      ({ resource }) => folders.some((folder) => isAtOrUnder(resource, folder)),
    ],
    [button('root-folder', 'Tick All in the Workspace'), () => true],
  ]);

  const picker = vscode.window.createQuickPick<Item>();
  const labelOf = ({ resource }: Marker): string => registry.folders.placeOf(resource).label;
  picker.items = all
    .toSorted(
      (a, b) =>
        Number(files.has(b.resource)) - Number(files.has(a.resource)) ||
        compareText(labelOf(a), labelOf(b)) ||
        comparePositions(a, b),
    )
    .map((marker) => ({
      marker,
      label: withoutIcons(titleOf(marker, registry)),
      description: withoutIcons(
        [addressOf(marker, registry.folders), resolution.whyUnanswered?.(marker)].filter(Boolean).join(' · '),
      ),
    }));
  picker.canSelectMany = true;
  picker.matchOnDescription = true;
  picker.ignoreFocusOut = true;
  picker.placeholder =
    unseen === 'likely'
      ? 'Closed files may have more. The magnifier checks them.'
      : 'Untick what should stay as it is, then press Enter';
  picker.buttons = [...(unseen === 'none' ? [] : [checkClosed]), ...scopes.keys(), preview];

  const tick = (test: (marker: Marker) => boolean): void => {
    picker.selectedItems = picker.items.filter(({ marker }) => test(marker));
    describe(picker.selectedItems);
  };
  const unanswered = all.filter((marker) => resolution.whyUnanswered?.(marker)).length;
  const note = unanswered > 0 ? ` (${formatNumber(unanswered)} with no answer yet)` : '';
  const describe = (items: readonly Item[]): void => {
    const fileCount = groupBy(items, ({ marker }) => marker.resource).size;
    picker.title = `${resolution.label}: ${formatNumber(items.length)} of ${formatNumber(all.length)}, in ${counted(fileCount, 'file')}${note}`;
  };
  tick(() => true);

  return new Promise<MarkerChoice | 'checkClosed' | undefined>((resolve) => {
    const finish = (wantsPreview: boolean): void => {
      if (picker.selectedItems.length > 0)
        resolve({ markers: picker.selectedItems.map(({ marker }) => marker), wantsPreview });
    };
    picker.onDidChangeSelection(describe);
    picker.onDidTriggerButton((clicked) => {
      const scope = scopes.get(clicked);
      if (scope) tick(scope);
      else if (clicked === checkClosed) resolve('checkClosed');
      else finish(true);
    });
    picker.onDidAccept(() => finish(false));
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  }).finally(() => picker.dispose());
}
