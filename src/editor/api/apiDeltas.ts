import type * as api from '../../api';
import type { Delta } from '../../core/markers/deltas';
import { isListable } from '../../core/markers/marker';
import { sameRange } from '../../core/text/range';
import type { Resources } from '../host/resources';
import { toApiMarker } from './apiMarker';

/** The deltas as a client sees them: without dropped problems, and without changes to internal fields. */
export function toApiDeltas(deltas: readonly Delta[], resources: Resources): api.MarkerDelta[] {
  return deltas.flatMap((delta): api.MarkerDelta[] => {
    const [before, after] = [
      delta.kind === 'changed' ? delta.previous : delta.kind === 'removed' ? delta.marker : undefined,
      delta.kind === 'removed' ? undefined : delta.marker,
    ].map((marker) => (marker && isListable(marker) ? marker : undefined));
    const previous = before && toApiMarker(before, resources);
    if (!after) return previous ? [{ kind: 'removed', marker: previous, previous }] : [];
    if (!before) return [{ kind: 'added', marker: toApiMarker(after, resources) }];
    const isSame =
      after.attributes === before.attributes &&
      after.unplaced === before.unplaced &&
      sameRange(after.range, before.range);
    return isSame ? [] : [{ kind: 'changed', marker: toApiMarker(after, resources), previous }];
  });
}
