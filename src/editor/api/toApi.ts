import type * as api from '../../api';
import type { Delta } from '../../core/model/markers/deltas';
import { isListable, publicAttributesOf, type Marker } from '../../core/model/markers/marker';
import { sameRange } from '../../core/model/text/range';
import type { Workbench } from '../config/workbench';
import type { Fixes } from '../fixes/fixes';
import type { Resolution } from '../fixes/resolution';
import { relatedInformationOf } from '../host/diagnostics';
import { SILENT_JOB } from '../host/jobs';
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

export function toApiResolution(
  resolution: Resolution,
  asked: readonly api.Marker[],
  fixes: Fixes,
  { store, resources }: Workbench,
): api.Resolution {
  return {
    label: resolution.label,
    markers: resolution.covered.map((marker) => toApiMarker(marker, resources)),

    async findOtherMarkers(scope) {
      const askedIds = new Set(asked.map(({ id }) => id));
      const files = new Set(asked.map(({ resource }) => resources.of(resource)));
      const candidates = resolution
        .candidates()
        .filter(({ id, resource }) => !askedIds.has(id) && (scope === 'workspace' || files.has(resource)));
      return (await resolution.select(candidates, SILENT_JOB))
        .filter((marker) => !resolution.ambiguityOf?.(marker) && !resolution.whyUnanswered?.(marker))
        .map((marker) => toApiMarker(marker, resources));
    },

    async apply(markers) {
      const unique = [...new Map(markers.map((marker) => [marker.id, marker])).values()];
      const gone = unique.filter(({ id }) => !store.get(id));
      const fix = fixes.begin(resolution);
      const plan = await fix.plan(
        unique.flatMap(({ id }) => store.get(id) ?? []),
        SILENT_JOB,
      );
      const { fixed, skipped } = await fix.commitAll(plan, SILENT_JOB);
      void fix.confirm({ fixed, skipped });
      return {
        fixed: fixed.length,
        skipped: [
          ...gone.map((marker) => ({ marker, reason: 'The problem is already gone.' })),
          ...skipped.map(({ marker, reason }) => ({ marker: toApiMarker(marker, resources), reason })),
        ],
      };
    },
  };
}
