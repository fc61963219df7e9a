/** Runs jobs in their order, `count` at a time. `run` must not reject. */
export async function inLanes(count, jobs, run) {
  const waiting = jobs.values();
  const lane = async () => {
    for (const job of waiting) await run(job);
  };
  await Promise.all(Array.from({ length: count }, lane));
}
