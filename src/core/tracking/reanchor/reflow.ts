import { edgeOf, pairOf, spanOf, type Direction, type Pair, type Pairing } from './pairing';

/** The default limit of `sameWordsFrom`. `extend` needs none, because it starts beside a known pair. */
const MAX_REFLOWED_ROWS = 50;

/** The fewest free rows from `oldRow` and `newRow` on that hold the same words, wherever their lines break. */
export function sameWordsFrom(
  pairing: Pairing,
  oldRow: number,
  newRow: number,
  step: Direction,
  maxRows = MAX_REFLOWED_ROWS,
): Pair | undefined {
  const { before, after } = pairing;
  if (!pairing.isOldFree(oldRow) || !pairing.isNewFree(newRow)) return undefined;
  let [oldEnd, newEnd] = [oldRow, newRow];
  let [oldRest, newRest] = [before.key(oldRow), after.key(newRow)];
  if (oldRest === newRest) return pairOf(oldRow, newRow);

  for (let rows = 0; oldRest !== newRest; rows++) {
    if (rows === maxRows) return undefined;
    if (oldRest.length < newRest.length) {
      const rest = without(newRest, oldRest, step);
      if (rest === undefined || !pairing.isOldFree((oldEnd += step))) return undefined;
      [oldRest, newRest] = [before.key(oldEnd), rest];
    } else {
      const rest = without(oldRest, newRest, step);
      if (rest === undefined || !pairing.isNewFree((newEnd += step))) return undefined;
      [oldRest, newRest] = [rest, after.key(newEnd)];
    }
  }
  return { old: spanOf(oldRow, oldEnd), now: spanOf(newRow, newEnd) };
}

/** Pairs the rows beyond a pair for as long as their words agree, and returns the last pair. */
export function extend(pairing: Pairing, from: Pair, step: Direction): Pair {
  for (let last = from; ;) {
    const next = sameWordsFrom(pairing, edgeOf(last.old, step) + step, edgeOf(last.now, step) + step, step, Infinity);
    if (!next) return last;
    pairing.add(next);
    last = next;
  }
}

function without(whole: string, part: string, step: Direction): string | undefined {
  if (step > 0) return whole.startsWith(part) ? whole.slice(part.length) : undefined;
  return whole.endsWith(part) ? whole.slice(0, -part.length) : undefined;
}
