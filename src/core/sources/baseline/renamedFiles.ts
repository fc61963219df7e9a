// Recognises a renamed file by its problems, which needs neither Git nor the old text.
import { getOrCreate, groupBy } from '../../collections';
import { lastName, segmentsOf } from '../../paths';
import { draftOfEntry, totalCountOf, type Baseline, type BaselineEntry } from './baseline';
import { compareContexts, EMPTY_CONTEXT, isNear } from './contexts';
import { pairsIn, ruleKeyOf, type Pair } from './fileMatching';
import { sidesOf, type FileProblems } from './problems';

/** How many missing files one file is compared with. */
const MAX_CANDIDATES = 16;

interface Guess {
  readonly file: FileProblems;
  readonly from: string;
  readonly score: number;
}

/** The editor asks again whenever one file's problems change. */
const scores = new WeakMap<FileProblems, WeakMap<readonly BaselineEntry[], number>>();

/**
 * Maps the path of each renamed file to its path in the baseline. A missing file goes to one file at most.
 * @param missing the part of the baseline whose files no longer exist
 * @param files those that have no entries of their own
 */
export function formerPathsOf(files: readonly FileProblems[], missing: Baseline): Map<string, string> {
  const formerPaths = new Map<string, string>();
  if (files.length === 0) return formerPaths;
  const keys = new Map([...missing].map(([path, entries]) => [path, keysOfEntries(path, entries)]));
  const pathsByKey = new Map<string, Set<string>>();
  for (const [path, own] of keys) for (const key of own) getOrCreate(pathsByKey, key, () => new Set()).add(path);

  // The rarest keys say most, so the commoner ones are tried only if those lead nowhere.
  const guessFor = (file: FileProblems): Guess | undefined => {
    const sharing = [...new Set(keysOfFile(file))].flatMap((key) => pathsByKey.get(key) ?? []);
    const candidates = new Set<string>();
    for (const [, sets] of [...groupBy(sharing, ({ size }) => size)].sort(([a], [b]) => a - b)) {
      for (const paths of sets) {
        for (const path of paths) {
          if (candidates.size === MAX_CANDIDATES) break;
          candidates.add(path);
        }
      }
      const guesses = [...candidates].map((from) => ({ file, from, score: scoreOf(file, from, missing) }));
      const [best] = guesses.sort(bestFirst);
      if (best && best.score > 0) return best;
    }
    return undefined;
  };

  for (const first of files.flatMap((file) => guessFor(file) ?? []).sort(bestFirst)) {
    const guess = keys.has(first.from) ? first : guessFor(first.file);
    // A notebook and its cells share a path.
    if (!guess || formerPaths.has(guess.file.path)) continue;
    formerPaths.set(guess.file.path, guess.from);
    for (const key of keys.get(guess.from) ?? []) pathsByKey.get(key)?.delete(guess.from);
    keys.delete(guess.from);
  }
  return formerPaths;
}

function keysOfEntries(path: string, entries: readonly BaselineEntry[]): string[] {
  const own = entries.flatMap((entry) => [entry.fingerprint, entry.lineHash ?? '', ruleKeyOf(draftOfEntry(entry))]);
  return [...keysOfPath(path), ...own];
}

function keysOfFile(file: FileProblems): string[] {
  const problems = sidesOf(file).flat();
  const own = problems.flatMap(({ fingerprint, lineHash, marker }) => [fingerprint, lineHash, ruleKeyOf(marker)]);
  return [...keysOfPath(file.path), ...own];
}

function keysOfPath(path: string): string[] {
  return endsOfPath(path.replace(/\.\w+$/, ''));
}

/** `a/b` and `b` for `a/b`. */
export function endsOfPath(path: string): string[] {
  return segmentsOf(path).map((_, index, segments) => segments.slice(index).join('/'));
}

/** Grows with the share of problems, contexts and path that are the same. Zero if the file is not the missing one. */
function scoreOf(file: FileProblems, from: string, missing: Baseline): number {
  const known = getOrCreate(scores, file, () => new WeakMap<readonly BaselineEntry[], number>());
  return getOrCreate(known, missing.get(from) ?? [], (entries) => {
    // Both sides may have a pair for one recorded problem.
    const pairs = [
      ...new Map(pairsIn(file, entries).map((one) => [`${one.entry.fingerprint} ${one.index}`, one])).values(),
    ];
    const [recorded, today] = [totalCountOf(entries), Math.max(...sidesOf(file).map(({ length }) => length))];
    if (pairs.length === 0 || pairs.length < Math.min(recorded, today) / 2) return 0;

    const sharedParts = pairs
      .map(({ context = EMPTY_CONTEXT, problem }) => compareContexts(context, problem.context ?? EMPTY_CONTEXT))
      .reduce((sum, { shared }) => sum + shared, 0);
    // An unrelated file may have the same faulty line, but hardly the same name or the same lines around it.
    const mayBeInPlace = ({ context = EMPTY_CONTEXT, problem }: Pair): boolean =>
      context === EMPTY_CONTEXT || isNear(context, file.lines ?? [], problem.marker.range?.startLine ?? 0);
    if (sharedParts === 0 && lastName(from) !== lastName(file.path) && !pairs.some(mayBeInPlace)) return 0;

    const ownKeys = keysOfPath(file.path);
    const sharedEnds = keysOfPath(from).filter((key) => ownKeys.includes(key)).length;
    const likeness = (pairs.length + sharedParts / 3) / Math.max(recorded, today);
    return likeness + (sharedEnds > 0 ? 0.5 : 0) + sharedEnds / 100;
  });
}

/** The paths settle a tie, so that the editor and the command line agree. */
function bestFirst(a: Guess, b: Guess): number {
  return b.score - a.score || (`${a.file.path}\0${a.from}` < `${b.file.path}\0${b.from}` ? -1 : 1);
}
