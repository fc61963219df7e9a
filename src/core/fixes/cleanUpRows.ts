import { groupBy } from '../collections';
import type { Marker, Safety } from '../model/markers/marker';
import { kindOf } from '../sources/tools/sourcesAndCodes';

/** One row of Clean Up's checklist: a rule's safe fixes, or its unsafe ones. */
export interface CleanUpRow {
  readonly safety: Safety;
  readonly markers: readonly [Marker, ...Marker[]];
}

/** Safe rows first, then the rows with the most problems. */
export function cleanUpRowsOf(
  markers: readonly Marker[],
  safetyOf: (marker: Marker) => Safety | undefined,
): CleanUpRow[] {
  const groups = [...groupBy(markers, (marker) => `${kindOf(marker)} ${safetyOf(marker)}`)];
  return groups
    .sort(([a, ours], [b, theirs]) => theirs.length - ours.length || (a < b ? -1 : 1))
    .flatMap(([, [first, ...rest]]): CleanUpRow[] => {
      const safety = first && safetyOf(first);
      return first && safety ? [{ safety, markers: [first, ...rest] }] : [];
    })
    .sort((a, b) => Number(a.safety === 'unsafe') - Number(b.safety === 'unsafe'));
}
