import * as vscode from 'vscode';
import { isUserEditable, Owner, type Marker } from '../../core/model/markers/marker';
import { menuTraitsOf } from '../../core/presentation/listings/menuTraits';
import type { Workbench } from '../config/workbench';
import { setContext } from '../host/commands';
import type { Targets } from './commandTargets';

/** A selection may cover thousands. */
const MAX_SAMPLED = 500;

/** Sets the context keys that tell the palette what can be done at the cursor. */
export function publishCursorContext(workbench: Workbench, targets: Targets): vscode.Disposable {
  const { activity, configuration, store } = workbench;
  const unplaced = new Set<string>();
  const publishing = activity.debounce(100, () => {
    const markers = targets.markersOf([]);
    const stride = Math.ceil(markers.length / MAX_SAMPLED);
    const sample = markers.filter((_, index) => index % stride === 0);
    const traits = new Set(sample.flatMap((marker) => menuTraitsOf(marker, configuration.registry)));
    setContext('hasUnplaced', unplaced.size > 0);
    setContext('hasCursor', vscode.window.activeTextEditor !== undefined);
    setContext('cursorTraits', [...traits].sort().join(' '));
  });
  const schedule = (): void => publishing.schedule();
  const note = (marker: Marker, isThere: boolean): void => {
    if (isThere && marker.unplaced && isUserEditable(marker)) unplaced.add(marker.id);
    else unplaced.delete(marker.id);
  };
  for (const marker of store.find()) note(marker, true);
  schedule();
  return vscode.Disposable.from(
    publishing,
    vscode.window.onDidChangeActiveTextEditor(schedule),
    vscode.window.onDidChangeTextEditorSelection(schedule),
    store.onDidChange((deltas) => {
      for (const { kind, marker } of deltas) if (marker.owner === Owner.user) note(marker, kind !== 'removed');
      schedule();
    }),
    configuration.onDidChange(schedule),
  );
}
