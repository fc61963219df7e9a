import { sameLines, type Lines } from '../text/lines';

/** Git's own threshold for calling it a rename. */
const MIN_LIKENESS = 0.5;
/** A disk dates files by a clock that moves in ticks, and so lags ours. */
const CLOCK_LAG_MILLISECONDS = 10;

export interface Candidate<T> {
  readonly file: T;
  readonly lines: Lines;
  readonly hasSameName: boolean;
}

/** Which new file a vanished text has become. Nothing, unless one is like it and clearly the best. */
export function successorOf<T>(before: Lines, candidates: readonly Candidate<T>[]): T | undefined {
  const [best, second] = candidates
    .map((candidate) => ({ ...candidate, likeness: likenessOf(before, candidate.lines) }))
    .filter(({ likeness }) => likeness >= MIN_LIKENESS)
    .map(({ file, likeness, hasSameName }) => ({ file, score: likeness + (hasSameName ? 0.1 : 0) }))
    .sort((a, b) => b.score - a.score);
  return best?.score === second?.score ? undefined : best?.file;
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
