import type { AttributeChanges } from '../../../core/model/markers/attributes';
import type { Marker } from '../../../core/model/markers/marker';
import type { Workbench } from '../../config/workbench';
import { inform, showError } from '../../host/messages';
import type { UserMarkers } from '../../keeping/userMarkers';

export function offerUndo(message: string, undo: () => Promise<unknown>): void {
  void inform(message, 'Undo').then((clicked) => clicked && undo().catch(showError));
}

/**
 * Restores the named attributes on those markers that still exist.
 * @param former the markers as they were before a change
 */
export async function restoreAttributes(
  { store }: Workbench,
  userMarkers: UserMarkers,
  former: readonly Marker[],
  names: readonly string[],
): Promise<void> {
  const valuesOf = ({ attributes }: Marker): AttributeChanges =>
    Object.fromEntries(names.map((name) => [name, attributes[name] ?? null]));
  await Promise.all(former.filter(({ id }) => store.get(id)).map((one) => userMarkers.update(one.id, valuesOf(one))));
}
