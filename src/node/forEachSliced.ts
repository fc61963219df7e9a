import { setImmediate as nextTurn } from 'node:timers/promises';

/** Visits items without stalling the main thread. Items added to a `Set` or `Map` meanwhile are visited too. */
export async function forEachSliced<T>(items: Iterable<T>, visit: (item: T) => void, milliseconds = 12): Promise<void> {
  let deadline = performance.now() + milliseconds;
  for (const item of items) {
    visit(item);
    if (performance.now() < deadline) continue;
    await nextTurn();
    deadline = performance.now() + milliseconds;
  }
}
