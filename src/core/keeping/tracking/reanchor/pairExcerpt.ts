import { partitionPoint } from '../../../collections';
import { sameWordsFrom, spanOf, type Pair, type Pairing } from './pairing';
import type { TextRows } from './textRows';

const MAX_EXCERPT_ROWS = 12;
/** How many copies of a row are tried, the nearest first. */
const MAX_COPIES = 500;
/** How many new rows may have come between two known ones. */
const MAX_DRIFT = 12;
/** A row whose key is this long can be recognised without its neighbours. */
const MIN_LONE_LENGTH = 12;

/** Whether the old text is only a few lines of a longer one. An unpaired new row may then have been there before. */
export function isExcerpt({ before, after }: Pairing): boolean {
  if (before.rowCount > MAX_EXCERPT_ROWS || after.rowCount <= before.rowCount) return false;
  const startsLate = before.lineOf(0) > 1 && before.lineOf(0) > after.lineOf(0);
  const lengthOf = ({ keys }: TextRows): number => keys.reduce((sum, key) => sum + key.length, 0);
  return startsLate || lengthOf(after) > 2 * lengthOf(before);
}

/** Pairs the excerpt with the place where most of it is found. Of equally good places, it takes the nearest. */
export function pairExcerpt(pairing: Pairing, markedRows: readonly number[]): void {
  if (pairWhole(pairing)) return;
  const { before, after } = pairing;
  const marked = new Set(markedRows);
  const worthOf = ({ old }: Pair): number => {
    const key = before.key(old.first);
    const rarity = 1 + 1 / Math.max(1, after.rowsWith(key).length);
    return Math.min(key.length, 2 * MIN_LONE_LENGTH) * rarity * (marked.has(old.first) ? 1.2 : 1);
  };

  let best = { pairs: [] as Pair[], worth: 0, distance: 0 };
  for (let row = 0; row < before.rowCount; row++) {
    for (const seed of copiesOf(pairing, row)) {
      const { pairs, drift } = overlay(pairing, seed);
      const worth = pairs.reduce((sum, pair) => sum + worthOf(pair), 0) / (1 + 0.05 * drift);
      const distance = Math.abs(after.lineOf(seed.now.first) - before.lineOf(row));
      if (worth > best.worth || (worth === best.worth && distance < best.distance)) best = { pairs, worth, distance };
    }
  }
  const [first, second] = best.pairs;
  const isChance = first && !second && before.rowCount > 2 && isCommonplace(pairing, first);
  if (!isChance) for (const pair of best.pairs) pairing.add(pair);
}

/** Looks for all the excerpt's words in one piece. It may begin and end inside lines that have since been joined. */
function pairWhole(pairing: Pairing): boolean {
  const { before, after } = pairing;
  const wanted = before.keys.join('');
  if (before.rowCount < 2 || wanted.length < MIN_LONE_LENGTH) return false;
  const words = after.keys.join('');
  let length = 0;
  const ends = after.keys.map((key) => (length += key.length));
  const rowAt = (offset: number): number => partitionPoint(ends.length, (row) => (ends[row] ?? 0) <= offset);

  const distanceOf = (offset: number): number => Math.abs(after.lineOf(rowAt(offset)) - before.lineOf(0));
  let offset = words.indexOf(wanted);
  if (offset < 0) return false;
  for (
    let next = offset;
    next >= 0 && distanceOf(next) <= distanceOf(offset);
    next = words.indexOf(wanted, ends[rowAt(next)])
  )
    offset = next;

  for (const [row, key] of before.keys.entries()) {
    const now = spanOf(rowAt(offset), rowAt((offset += key.length) - 1));
    const joined = pairing.ofNew[now.first];
    pairing.add({ old: spanOf(joined?.old.first ?? row, row), now: spanOf(joined?.now.first ?? now.first, now.last) });
  }
  return true;
}

function isCommonplace({ before, after }: Pairing, { old }: Pair): boolean {
  const key = before.key(old.first);
  return key.length < MIN_LONE_LENGTH && after.rowsWith(key).length > 1;
}

function copiesOf(pairing: Pairing, row: number): Pair[] {
  const { before, after } = pairing;
  const copies: Pair[] = [];
  for (let newRow = 0; newRow < after.rowCount; newRow++) {
    const copy = after.key(newRow)[0] === before.key(row)[0] && sameWordsFrom(pairing, row, newRow, 1);
    if (copy) copies.push(copy);
  }
  const nearest = partitionPoint(copies.length, (at) => after.lineOf(copies[at]?.now.first ?? 0) < before.lineOf(row));
  return copies.slice(Math.max(0, nearest - MAX_COPIES / 2), nearest + MAX_COPIES / 2);
}

/** Pairs the excerpt's other rows in order around `seed`. `drift` is how many new rows were skipped. */
function overlay(pairing: Pairing, seed: Pair): { pairs: Pair[]; drift: number } {
  const pairs = [seed];
  let drift = 0;
  for (const step of [1, -1] as const) {
    const next = ({ old, now }: Pair): [number, number] =>
      step > 0 ? [old.last + 1, now.last + 1] : [old.first - 1, now.first - 1];
    let [row, newRow] = next(seed);
    while (pairing.isOldFree(row)) {
      let found: Pair | undefined;
      let skipped = -1;
      while (!found && ++skipped <= MAX_DRIFT) {
        const at = newRow + skipped * step;
        // If the next known row comes first, this one was deleted.
        found = sameWordsFrom(pairing, row, at, step) ?? sameWordsFrom(pairing, row + step, at, step);
      }
      if (found) {
        pairs.push(found);
        drift += skipped;
      }
      [row, newRow] = found ? next(found) : [row + step, newRow];
    }
  }
  return { pairs: pairs.sort((a, b) => a.old.first - b.old.first), drift };
}
