import { groupBy } from '../collections';
import { sameLines, type Lines } from '../text/lines';

/** Git's own threshold for calling it a rename. */
const MIN_LIKENESS = 0.5;
/** A disk dates files by a clock that moves in ticks, and so lags ours. */
const CLOCK_LAG_MILLISECONDS = 10;

/** A new file that a vanished one may have become. */
export interface Guess<T> {
  readonly from: T;
  readonly to: T;
  readonly score: number;
}

/** How likely it is that one text has become another. Nothing if they are not alike. */
export function renameScore(before: Lines, after: Lines, hasSameName: boolean): number | undefined {
  const likeness = likenessOf(before, after);
  return likeness < MIN_LIKENESS ? undefined : likeness + (hasSameName ? 0.1 : 0);
}

/** Pairs vanished files with new ones, the best first, and each at most once. Files that are in a tie stay unpaired. */
export function bestGuesses<T>(guesses: readonly Guess<T>[]): Guess<T>[] {
  const settled = new Set<T>();
  const byScore = groupBy(guesses, ({ score }) => score);
  return [...byScore]
    .sort(([a], [b]) => b - a)
    .flatMap(([, equals]) => {
      const open = equals.filter(({ from, to }) => !settled.has(from) && !settled.has(to));
      const files = open.flatMap(({ from, to }) => [from, to]);
      const uses = groupBy(files, (file) => file);
      for (const file of files) settled.add(file);
      return open.filter(({ from, to }) => uses.get(from)?.length === 1 && uses.get(to)?.length === 1);
    });
}

/** Whether two texts pass for versions of one file. */
export function areAlike(a: Lines, b: Lines): boolean {
  return sameLines(a, b) || likenessOf(a, b) >= MIN_LIKENESS;
}

/** The share of the longer text that is in lines common to both, indentation aside. */
function likenessOf(a: Lines, b: Lines): number {
  const unmatched = new Map<string, number>();
  let sizeA = 0;
  for (const line of a.map((text) => text.trim())) {
    unmatched.set(line, (unmatched.get(line) ?? 0) + 1);
    sizeA += line.length;
  }
  let sizeB = 0;
  let common = 0;
  for (const line of b.map((text) => text.trim())) {
    const left = unmatched.get(line) ?? 0;
    if (left > 0) common += line.length;
    unmatched.set(line, left - 1);
    sizeB += line.length;
  }
  return common / Math.max(sizeA, sizeB, 1);
}

/** When a file or folder was last seen to exist, and what it was. This is what recognises it under a new name. */
export interface Sighting {
  /** Survives a rename, and is not reused. Empty where the file system cannot tell. */
  readonly identity: string;
  /** Milliseconds since 1970. */
  readonly at: number;
}

/** Whether a file may have come after a sighting of another. If not, the two were there side by side. */
export function mayHaveReplaced(bornAt: number, seen: Sighting | undefined): boolean {
  return !seen || bornAt + CLOCK_LAG_MILLISECONDS >= seen.at;
}
