import { partitionPoint } from '../collections';
import type { Marker } from '../markers/marker';
import type { Condition } from '../views/conditions';
import { compareEntries } from '../views/grouping';
import type { Listing } from './listing';
import type { Plan } from './plan';

/**
 * The marker after or before `from` in the view's order, wrapping around and passing over unplaced ones.
 * `from` need not be in the view any more: after a fix, the walk goes on from where it was.
 */
export function step(
  listing: Listing,
  from: Marker | undefined,
  direction: 1 | -1,
  accepts: Condition,
): Marker | undefined {
  const markers = listing.root.markers().filter((marker) => !marker.unplaced && accepts(marker));
  if (!from) return markers.at(direction > 0 ? 0 : -1);
  const passed = partitionPoint(markers.length, (index) => {
    const order = compareInView(listing.plan, markers[index] ?? from, from);
    return direction > 0 ? order <= 0 : order < 0;
  });
  return direction > 0 ? (markers[passed] ?? markers[0]) : markers.at(passed - 1);
}

function compareInView({ groupings, order }: Plan, a: Marker, b: Marker): number {
  for (const { classify } of groupings) {
    const difference = classify ? compareEntries(classify(a), classify(b)) : 0;
    if (difference !== 0) return difference;
  }
  return order.compare(a, b);
}
