import type { Delta } from '../markers/deltas';
import type { MarkerStore } from '../markers/store';
import type { Order } from '../views/order';
import { Listing } from './listing';
import type { Plan } from './plan';

const CAPACITY = 2;

/** Keeps all markers of a view in the orders last asked for, so that regrouping or filtering them needs no sort. */
export class SortedViews {
  /** Least recently used first. */
  private readonly listings = new Map<string, Listing>();

  /** The caller passes on the store's deltas. */
  constructor(private readonly store: MarkerStore) {}

  /** @param isReadWhole every row will be read, so the sort is due anyway and worth keeping */
  listingOf(plan: Plan, isReadWhole: boolean): Listing {
    const { store, listings } = this;
    const key = `${plan.view.id} ${plan.order.key}`;
    store.settle();
    store.flush();
    const known = listings.get(key);
    // In the midst of a batch of deltas, what is kept here may be behind the store.
    if (store.isDelivering || !(known ?? isReadWhole)) return new Listing(plan, store.findOfTypes(plan.view.hasType));

    const everything: Plan = { ...plan, includes: () => true, passes: () => true, groupings: [] };
    const sorted = known ?? new Listing(everything, store.findOfTypes(plan.view.hasType));
    listings.delete(key);
    listings.set(key, sorted);
    for (const stale of [...listings.keys()].slice(0, -CAPACITY)) listings.delete(stale);
    return new Listing(plan, sorted.root.markers(), true);
  }

  apply(deltas: readonly Delta[]): void {
    for (const listing of this.listings.values()) listing.apply(deltas);
  }

  /** For when the values that some orders go by have changed. */
  forget(isStale: (order: Order) => boolean): void {
    for (const [key, { plan }] of this.listings) if (isStale(plan.order)) this.listings.delete(key);
  }

  /** For when the registry has changed. */
  clear(): void {
    this.listings.clear();
  }
}
