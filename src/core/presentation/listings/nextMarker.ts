import { partitionPoint } from '../../collections';
import type { Marker } from '../../model/markers/marker';
import type { Condition } from '../../views/conditions';
import { compareEntries, type GroupEntry, type Grouping } from '../../views/grouping';
import type { Group } from './group';
import type { Listing } from './listing';

/**
 * The marker after or before `from` in the view's order. Wraps around, and skips unplaced markers.
 * `from` need not be in the view any more, so that navigation continues from a problem that was just fixed.
 */
export function nextMarker(
  listing: Listing,
  from: Marker | undefined,
  direction: 1 | -1,
  accepts: Condition,
): Marker | undefined {
  const markers = listing.root.markers().filter((marker) => !marker.unplaced && accepts(marker));
  if (!from) return markers.at(direction > 0 ? 0 : -1);
  const passed = partitionPoint(markers.length, (index) => {
    const order = compareInView(listing, markers[index] ?? from, from);
    return direction > 0 ? order <= 0 : order < 0;
  });
  return direction > 0 ? (markers[passed] ?? markers[0]) : markers.at(passed - 1);
}

function compareInView({ plan, root }: Listing, a: Marker, b: Marker): number {
  const others = headingsOf(b, plan.groupings);
  let group: Group | undefined = root;
  for (const [index, { entry, grouping }] of headingsOf(a, plan.groupings).entries()) {
    const other = others[index]?.entry ?? entry;
    const difference = group ? group.compare(entry, other, grouping) : compareEntries(entry, other);
    if (difference !== 0) return difference;
    group = group?.childAt(entry);
  }
  return plan.order.compare(a, b);
}

/** The headings that a marker goes under, the outermost first. */
function headingsOf(marker: Marker, groupings: readonly Grouping[]): { entry: GroupEntry; grouping: Grouping }[] {
  return groupings.flatMap((grouping) =>
    [grouping.nest?.(marker) ?? grouping.classify?.(marker) ?? []].flat().map((entry) => ({ entry, grouping })),
  );
}
