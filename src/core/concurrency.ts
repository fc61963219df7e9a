/** Returns a function that runs work one call at a time, in order. A failure does not block later calls. */
export function serialQueue(): <T>(work: () => T | PromiseLike<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    // Drop the result, so that the queue does not keep it in memory.
    last = result.then(ignore, ignore);
    return result;
  };
}

/** Visits items, `lanes` of them at a time. After a failure no more are started. */
export async function forEachParallel<T>(
  items: Iterable<T>,
  lanes: number,
  visit: (item: T) => Promise<void>,
): Promise<void> {
  const queue = [...items].reverse();
  const work = async (): Promise<void> => {
    try {
      while (queue.length > 0) await visit(queue.pop() as T);
    } finally {
      queue.length = 0;
    }
  };
  await Promise.all(Array.from({ length: lanes }, work));
}

function ignore(): undefined {
  return undefined;
}
