import * as vscode from 'vscode';
import { groupBy } from '../../core/collections';
import { appendItem, removeItem } from '../../core/declarations/configEdit';
import { isMirrored, type Marker } from '../../core/model/markers/marker';
import { counted, oneLine } from '../../core/model/text/wording';
import { menuTraitsOf } from '../../core/presentation/listings/menuTraits';
import { namesOf, REACHES, suppressionFor, type SuppressionReach } from '../../core/views/newSuppression';
import { editConfig } from '../config/configEditing';
import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { inform, withoutIcons } from '../host/messages';
import type { Targets } from '../views/commandTargets';

export function registerSuppression(workbench: Workbench, targets: Targets): vscode.Disposable {
  return registerCommands({
    suppress: (...args) => suppress(workbench, targets.markersOf(args)),
    unsuppress: (...args) => unsuppress(workbench, targets.markersOf(args)),
  });
}

async function suppress(workbench: Workbench, targeted: readonly Marker[]): Promise<void> {
  const { registry } = workbench.configuration;
  const { folders } = registry;
  const suppressible = targeted.filter((marker) => menuTraitsOf(marker, registry).includes('suppressible'));
  const markers = suppressible.filter(({ resource }) => folders.folderOf(resource));
  if (markers.length === 0) {
    const isOutside = suppressible.length > 0;
    void inform(
      isOutside
        ? 'Only problems inside a workspace folder can be suppressed.'
        : 'There is no problem to suppress here.',
    );
    return;
  }

  const reach = await pickReach(workbench, markers);
  if (!reach) return;
  const prompt = 'It is written to markers.json, for whoever wonders later.';
  const reason = await vscode.window.showInputBox({ title: 'Suppress', placeHolder: 'Why?', prompt });
  if (reason === undefined) return;

  for (const [folder, inFolder] of groupBy(markers, ({ resource }) => folders.folderOf(resource)?.resource ?? '')) {
    const all = inFolder.map((marker) => ({
      ...suppressionFor(marker, reach, folders),
      reason: reason.trim() || undefined,
    }));
    const unique = [...new Map(all.map((item) => [JSON.stringify(item), item])).values()];
    await editConfig(workbench, folder, (text) =>
      unique.reduce((now, item) => appendItem(now, 'suppressions', item), text),
    );
  }
  if (markers.some(isMirrored)) {
    void inform('Suppressed. The squiggle stays: only its own extension can remove it.');
  }
}

async function pickReach(
  { resources: { folders } }: Workbench,
  markers: readonly Marker[],
): Promise<SuppressionReach | undefined> {
  const summary = (noun: string, names: readonly string[]): string => {
    const distinct = [...new Set(names)];
    return distinct.length === 1 ? oneLine(distinct[0] ?? '', 60) : counted(distinct.length, noun);
  };
  const places = markers.map(({ resource }) => folders.placeOf(resource));
  const kind = summary(
    'kind',
    markers
      .map(namesOf)
      .map(({ source, code }) => (source && code ? `${source}(${code})` : (source ?? code ?? 'This message'))),
  );
  const files = summary(
    'file',
    places.map(({ name }) => name),
  );
  const labels: Record<SuppressionReach, string> = {
    message: `${markers.length === 1 ? 'This message' : 'These messages'} in ${files}`,
    file: `${kind} in ${files}`,
    folder: `${kind} under ${summary(
      'folder',
      places.map(({ parentLabel, folder }) => parentLabel || (folder?.name ?? '')),
    )}`,
    everywhere: `${kind} everywhere`,
  };
  const items = REACHES.map((reach) => ({ reach, label: withoutIcons(labels[reach]) })).filter(
    ({ reach, label }) => reach !== 'file' || label !== withoutIcons(labels.message),
  );
  return (await vscode.window.showQuickPick(items, { title: 'Suppress', placeHolder: 'What should be hidden?' }))
    ?.reach;
}

/** Removes every suppression that covers one of the markers. Other problems that those cover return too. */
async function unsuppress(workbench: Workbench, markers: readonly Marker[]): Promise<void> {
  await workbench.configuration.load();
  const { suppressionsOf } = workbench.configuration.registry;
  const suppressions = new Set(markers.flatMap(suppressionsOf));
  for (const [source, declared] of groupBy(suppressions, (suppression) => suppression.source)) {
    if (source.folder === undefined) {
      void inform(`This suppression comes from ${source.origin}, and can only be removed there.`);
      continue;
    }
    const lastFirst = declared.map(({ path }) => Number(path[1])).sort((a, b) => b - a);
    await editConfig(workbench, source.folder, (text) =>
      lastFirst.reduce((now, index) => removeItem(now, 'suppressions', index), text),
    );
  }
}
