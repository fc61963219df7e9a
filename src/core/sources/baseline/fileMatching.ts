// Pairs one file's problems with its entries, in passes from strict to loose.
import { getOrCreate, groupBy, memoize } from '../../collections';
import { descriptionOf, type MarkerDraft } from '../../model/markers/marker';
import { codeOf, ruleOf } from '../tools/sourcesAndCodes';
import { draftOfEntry, type BaselineEntry } from './baseline';
import { pairByContext, type Context } from './contexts';
import { fingerprintAt } from './fingerprint';
import { isCutShort, LIKENESSES, likenessOf, partsOf, type Likeness } from './messages';
import { sidesOf, type FileProblems, type Problem } from './problems';

/** Bounds the time for one file, in which every entry may have to be compared with every problem. */
const MAX_COMPARISONS = 500_000;

/** TypeScript gives a problem another code when it has a "Did you mean" for it. */
const WITHOUT_SUGGESTION = new Map(
  Object.entries({ 2551: '2339', 2552: '2304', 2561: '2353', 2724: '2305', 2820: '2322', 2833: '2503' }),
);

/** One of the problems that an entry counts. */
interface Slot {
  readonly entry: BaselineEntry;
  readonly index: number;
  readonly context: Context | undefined;
}

export interface Pair extends Slot {
  readonly problem: Problem;
}

/** On each side, an entry is paired with at most as many problems as it counts. */
export function pairsIn(file: FileProblems, entries: readonly BaselineEntry[]): Pair[] {
  return entries.length === 0 ? [] : sidesOf(file).flatMap((side) => pairsAmong(side, entries));
}

/** The ids of the markers that the pairs hide. */
export function idsIn(pairs: readonly Pair[]): Set<string> {
  return new Set(pairs.flatMap(({ problem }) => problem.copies.map(({ id }) => id)));
}

function pairsAmong(problems: readonly Problem[], entries: readonly BaselineEntry[]): Pair[] {
  const pairs = new Map<Problem['copies'], Pair>();
  const isLeft = ({ copies }: Problem): boolean => !pairs.has(copies);
  const open = new Map(entries.map((entry) => [entry, slotsOf(entry, problems.length)]));
  const pass = (candidatesFor: (entry: BaselineEntry) => readonly Problem[] | undefined): void => {
    for (const [entry, slots] of open) {
      // A problem may be a candidate under two names.
      const candidates = new Map(candidatesFor(entry)?.flatMap((one) => (isLeft(one) ? [[one.copies, one]] : [])));
      const found = pairByContext(slots, [...candidates.values()]);
      for (const [slot, problem] of found) pairs.set(problem.copies, { ...slot, problem });
      const rest = slots.filter((slot) => !found.has(slot));
      if (rest.length > 0) open.set(entry, rest);
      else open.delete(entry);
    }
  };

  const former = problems.flatMap((problem) => problem.formerly ?? []);
  for (const named of [problems, former]) {
    const equal = byFingerprint(named);
    pass(({ fingerprint }) => equal.get(fingerprint));
  }
  const left = [...problems, ...former].filter(isLeft);
  if (left.length > 0 && open.size > 0) {
    const similarTo = memoize(similarAmong(left, entries));
    for (const likeness of LIKENESSES) pass((entry) => similarTo(entry).get(likeness)?.flat());
  }
  return [...pairs.values()];
}

function slotsOf(entry: BaselineEntry, problemCount: number): Slot[] {
  const length = Math.min(entry.count, entry.contexts.length + problemCount);
  return Array.from({ length }, (_, index) => ({ entry, index, context: entry.contexts[index] }));
}

function byFingerprint(problems: readonly Problem[]): Map<string, Problem[]> {
  return groupBy(problems, ({ fingerprint }) => fingerprint);
}

/** Finds the problems that have an entry's rule and line text, by how alike their messages are. */
function similarAmong(problems: readonly Problem[], entries: readonly BaselineEntry[]) {
  const equal = byFingerprint(problems);
  const distinct = [...equal.values()].flatMap(([first]) => first ?? []);
  const byRule = groupBy(distinct, ({ marker }) => ruleKeyOf(marker));
  const byLine = groupBy(distinct, ({ marker, lineHash }) => ruleKeyOf(marker) + lineHash);
  const recorded = new Set(entries.map(({ fingerprint }) => fingerprint));
  const partsToday = memoize(({ marker, place }: Problem) => partsOf(descriptionOf(marker), place));
  let budget = MAX_COMPARISONS;
  const withinBudget = (some: Problem[] = []): Problem[] => ((budget -= some.length) < 0 ? [] : some);

  // Without a hash of the line, put the entry's message on each problem's line, and see if that gives its fingerprint.
  const byMessage = new Map<string, Map<string, Problem[]>>();
  const onLineOf = (entry: BaselineEntry, draft: MarkerDraft): Problem[] => {
    if (entry.lineHash !== undefined) return withinBudget(byLine.get(ruleKeyOf(draft) + entry.lineHash));
    const ofRule = (): Problem[] => withinBudget(byRule.get(ruleKeyOf(draft)));
    if (isCutShort(descriptionOf(draft))) return ofRule().filter((problem) => completes(problem, entry));
    const tried = getOrCreate(byMessage, fingerprintAt(draft, ''), () =>
      groupBy(ofRule(), ({ place }) => fingerprintAt(draft, place)),
    );
    return tried.get(entry.fingerprint) ?? [];
  };

  // Only a rule and a line can vouch for another wording, and a message that is on record has not been reworded.
  const mayBeReworded = ({ marker, fingerprint }: Problem): boolean =>
    marker.range !== undefined && codeOf(marker) !== '' && !recorded.has(fingerprint);

  return (entry: BaselineEntry): Map<Likeness, Problem[][]> => {
    const { message = '' } = entry;
    const partsOn = memoize((place: string) => partsOf(message, place, isCutShort(message)));
    const similar = new Map<Likeness, Problem[][]>();
    for (const problem of onLineOf(entry, draftOfEntry(entry))) {
      const likeness = likenessOf(partsOn(problem.place), partsToday(problem));
      if (likeness === 'sameWording' || (likeness && mayBeReworded(problem)))
        getOrCreate(similar, likeness, () => []).push(equal.get(problem.fingerprint) ?? []);
    }
    return similar;
  };
}

/** Whether some end of a problem's message completes an entry's, so that the problem's line gives its fingerprint. */
function completes({ marker, place }: Problem, entry: BaselineEntry): boolean {
  const [start, today] = [entry.message ?? '', descriptionOf(marker)];
  const ends = today.slice(0, 2000).split(start.slice(-1));
  return ends.some((_, index) => {
    const message = start + ends.slice(index + 1).join(start.slice(-1));
    return fingerprintAt(draftOfEntry({ ...entry, message }), place) === entry.fingerprint;
  });
}

export function ruleKeyOf(marker: MarkerDraft): string {
  const { tool, rule } = ruleOf(marker);
  return `${tool}\0${(tool === 'ts' && WITHOUT_SUGGESTION.get(rule)) || rule}\0`;
}
