import { cellOf } from '../markers/cells';
import type { Folders } from '../markers/folders';
import { attributeText, type Marker, type MarkerDraft } from '../markers/marker';
import { positionOf, type SortValueOf } from './order';

/** The id of the field that sorts as the user has dragged. */
export const OWN_ORDER = 'myOrder';

/** A marker's rank in the user's own order. Only the relative values matter. */
export function rankOf({ attributes: { order } }: MarkerDraft): number | undefined {
  return typeof order === 'number' && (order | 0) === order ? order : undefined;
}

/** Markers without a rank follow the others, by file and line. */
export function bookmarkFields({ placeOf }: Folders) {
  const note = (marker: Marker): string => attributeText(marker, 'note') ?? '';
  const ownOrder: SortValueOf[] = [
    (marker) => rankOf(marker) ?? Number.MAX_SAFE_INTEGER,
    (marker) => placeOf(marker.resource).label,
    (marker) => cellOf(marker.resource) ?? 0,
    positionOf,
  ];
  return [
    { id: 'note', name: 'Note', text: note, sortsBy: [note] },
    { id: OWN_ORDER, name: 'My Order', text: (marker: Marker) => String(rankOf(marker) ?? ''), sortsBy: ownOrder },
  ];
}
