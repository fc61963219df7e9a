import { getOrCreate } from '../../collections';
import { lastName } from '../../paths';
import { similarityOf, type Lines } from '../text/lines';

/** Git's own threshold for a rename. */
const MIN_LIKENESS = 0.5;
/** A line that is in more files than this identifies none of them. */
const MAX_HOLDERS = 50;

/** Returns a function that finds which deleted file was renamed to a new one. Git sees only staged renames. */
export function renameFinder(deleted: ReadonlyMap<string, Lines>): (path: string, lines: Lines) => string | undefined {
  const holders = new Map<string, string[]>();
  const byName = new Map<string, string[]>();
  for (const [path, lines] of deleted) {
    getOrCreate(byName, lastName(path), () => []).push(path);
    for (const line of new Set(lines)) getOrCreate(holders, line, () => []).push(path);
  }
  return (path, lines) => {
    const votes = new Map<string, number>();
    for (const line of new Set(lines)) {
      const paths = holders.get(line) ?? [];
      if (paths.length <= MAX_HOLDERS) for (const one of paths) votes.set(one, (votes.get(one) ?? 0) + line.length);
    }
    const mostVoted = [...votes].sort(([, a], [, b]) => b - a).map(([one]) => one);
    const [best] = [...(byName.get(lastName(path)) ?? []).slice(0, 5), ...mostVoted.slice(0, 5)]
      .map((one) => ({ path: one, likeness: similarityOf(deleted.get(one) ?? [], lines) }))
      .sort((a, b) => b.likeness - a.likeness);
    return best && best.likeness >= MIN_LIKENESS ? best.path : undefined;
  };
}
