import { groupBy } from '../../collections';
import { sameLines, similarityOf, type Lines } from '../../model/text/lines';

/** Git's own threshold for calling it a rename. */
const MIN_LIKENESS = 0.5;
/** File times come from a coarse clock, which lags `Date.now()`. */
const CLOCK_LAG_MILLISECONDS = 10;

/** A new file that a vanished one may have become. */
export interface RenameGuess<T> {
  readonly from: T;
  readonly to: T;
  readonly score: number;
}

/** How likely it is that `before` was renamed to `after`. Undefined if they are too different. */
export function renameScore(before: Lines, after: Lines, hasSameName: boolean): number | undefined {
  const likeness = likenessOf(before, after);
  return likeness < MIN_LIKENESS ? undefined : likeness + (hasSameName ? 0.1 : 0);
}

/** Pairs vanished files with new ones, the best first, and each at most once. Files that are in a tie stay unpaired. */
export function bestGuesses<T>(guesses: readonly RenameGuess<T>[]): RenameGuess<T>[] {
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

/** Whether two texts are similar enough to be versions of one file. */
export function areSimilarTexts(a: Lines, b: Lines): boolean {
  return sameLines(a, b) || likenessOf(a, b) >= MIN_LIKENESS;
}

/** Ignores indentation. */
function likenessOf(a: Lines, b: Lines): number {
  const trimmed = (lines: Lines): Lines => lines.map((line) => line.trim());
  return similarityOf(trimmed(a), trimmed(b));
}

/** The identity of a file or folder, and when it was last seen to exist. Used to recognise it after a rename. */
export interface LastSeen {
  /** Survives a rename, and is not reused. Empty where the file system cannot tell. */
  readonly identity: string;
  /** Milliseconds since 1970. */
  readonly at: number;
}

/** Whether a file was created after another was last seen. If not, both existed at once, so it is no rename. */
export function mayHaveReplaced(bornAt: number, seen: LastSeen | undefined): boolean {
  return !seen || bornAt + CLOCK_LAG_MILLISECONDS >= seen.at;
}
