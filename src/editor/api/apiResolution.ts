import type * as api from '../../api';
import type { Workbench } from '../config/workbench';
import type { Fixes } from '../fixes/fixes';
import type { Resolution } from '../fixes/resolution';
import { UNATTENDED } from '../host/job';
import { toApiMarker } from './apiMarker';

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
      return (await resolution.select(candidates, UNATTENDED))
        .filter((marker) => !resolution.dilemmaOf?.(marker) && !resolution.whyUnanswered?.(marker))
        .map((marker) => toApiMarker(marker, resources));
    },

    async apply(markers) {
      const unique = [...new Map(markers.map((marker) => [marker.id, marker])).values()];
      const gone = unique.filter(({ id }) => !store.get(id));
      const fix = fixes.begin(resolution);
      const plan = await fix.plan(
        unique.flatMap(({ id }) => store.get(id) ?? []),
        UNATTENDED,
      );
      const { fixed, skipped } = await fix.commitAll(plan, UNATTENDED);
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
