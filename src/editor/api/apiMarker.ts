import type * as api from '../../api';
import { publicAttributesOf, type Marker } from '../../core/markers/marker';
import { relatedInformationOf } from '../host/diagnostics';
import { toEditorRange } from '../host/ranges';
import type { Resources } from '../host/resources';

/** A marker as plain data in VS Code's types. The attributes are shared with the store, so they are frozen. */
export function toApiMarker(marker: Marker, resources: Resources): api.Marker {
  const { id, type, range, createdAt, unplaced, details } = marker;
  const face: { -readonly [K in keyof api.Marker]: api.Marker[K] } = {
    id,
    type,
    resource: resources.uriOf(marker.resource),
    range: range && toEditorRange(range),
    attributes: Object.freeze(publicAttributesOf(marker)),
    createdAt,
    unplaced,
  };
  if (details?.excerpt !== undefined) face.excerpt = details.excerpt;
  if (details?.related) face.relatedInformation = details.related.map((one) => relatedInformationOf(one, resources));
  return face;
}
