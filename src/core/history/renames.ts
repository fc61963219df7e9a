import { getOrCreate } from '../collections';
import type { Lines } from '../text/lines';

/** As for Git, half of the text must have stayed. */
const MIN_LIKENESS = 0.5;
/** A line that so many files have points to none of them. */
const MAX_HOLDERS = 50;

const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** Gives a function that finds the deleted file that a new one was. Git sees a rename only once it is staged. */
export function renameFinder(deleted: ReadonlyMap<string, Lines>): (path: string, lines: Lines) => string | undefined {
  const holders = new Map<string, string[]>();
  const namesakes = new Map<string, string[]>();
  for (const [path, lines] of deleted) {
    getOrCreate(namesakes, nameOf(path), () => []).push(path);
    for (const line of new Set(lines)) getOrCreate(holders, line, () => []).push(path);
  }
  return (path, lines) => {
    const votes = new Map<string, number>();
    for (const line of new Set(lines)) {
      const paths = holders.get(line) ?? [];
      if (paths.length <= MAX_HOLDERS) for (const one of paths) votes.set(one, (votes.get(one) ?? 0) + line.length);
    }
    const favourites = [...votes].sort(([, a], [, b]) => b - a).map(([one]) => one);
    const [best] = [...(namesakes.get(nameOf(path)) ?? []).slice(0, 5), ...favourites.slice(0, 5)]
      .map((one) => ({ path: one, likeness: likenessOf(deleted.get(one) ?? [], lines) }))
      .sort((a, b) => b.likeness - a.likeness);
    return best && best.likeness >= MIN_LIKENESS ? best.path : undefined;
  };
}

/** The share of the larger text that is in lines that both have. */
function likenessOf(a: Lines, b: Lines): number {
  const sizeOf = (lines: Lines): number => lines.reduce((sum, line) => sum + line.length, 0);
  const unused = new Map<string, number>();
  for (const line of a) unused.set(line, (unused.get(line) ?? 0) + 1);
  const shared = b.filter((line) => {
    const count = unused.get(line) ?? 0;
    unused.set(line, count - 1);
    return count > 0;
  });
  return sizeOf(shared) / Math.max(sizeOf(a), sizeOf(b), 1);
}
