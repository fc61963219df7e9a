// For tests of how a baseline is matched.
import { baselineOf } from '../../src/core/sources/baseline/baseline';
import { BaselineMatches } from '../../src/core/sources/baseline/baselineMatches';

export const knownAmong = (file, baseline) =>
  new BaselineMatches(baseline).update(new Map([[0, file]]), new Set()).get(0);

/** Compares entries with all the files that exist. `fresh` are the markers that stay new. */
export function compare(entries, files) {
  const matches = new BaselineMatches(baselineOf(entries));
  const existing = new Set(files.map(({ path }) => path));
  const missing = new Set<string>(entries.map(({ path }) => path).filter((path) => !existing.has(path)));
  const known = matches.update(new Map(files.entries()), missing);
  const fresh = files.flatMap(({ markers }, index) => markers.filter(({ id }) => !known.get(index).has(id)));
  return { ...matches.split(), fresh };
}
