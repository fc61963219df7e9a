import { groupBy, partitionPoint } from '../../../collections';
import { unchangedPairs } from '../../../model/text/difference';
import { edgeOf, extend, pairOf, sizeOf, type Direction, type Pair, type Pairing } from './pairing';
import type { TextRows } from './textRows';

/** Each level of the diff reads every row once at most. */
const MAX_DEPTH = 16;
/** A gap with no rare row gets an ordinary diff if it has more rows than this, and at most `MAX_EDITS` differences. */
const SMALL_GAP = 16;
const MAX_EDITS = 200;
/** A shorter key can match by chance. */
const MIN_DISTINCTIVE_LENGTH = 12;
/** How many rows at the edge of an unchanged run may be unpaired again. */
const MAX_DOUBTFUL_ROWS = 8;

/** A patience diff: the rarest rows are paired first, then what is around them, then the gaps in the same way. */
export function pairUnchanged(pairing: Pairing): void {
  const { before, after } = pairing;
  const diffGap = (above: Pair, below: Pair, depth: number): void => {
    let top = extend(pairing, above, 1);
    const bottom = extend(pairing, below, -1);
    const oldRows = rowsBetween(top.old.last, bottom.old.first);
    const newRows = rowsBetween(top.now.last, bottom.now.first);
    if (oldRows.length === 0 || newRows.length === 0 || depth === MAX_DEPTH) return;

    let anchors = longestInOrder(rarestPairs(pairing, oldRows, newRows));
    if (anchors.length === 0) anchors = commonRows(pairing, oldRows, newRows);
    if (anchors.length === 0) return;
    for (const anchor of anchors) pairing.add(anchor);
    for (const anchor of [...anchors, bottom]) {
      diffGap(top, anchor, depth + 1);
      top = anchor;
    }
  };
  diffGap(pairOf(-1, -1), pairOf(before.rowCount, after.rowCount), 0);
}

/**
 * Unpairs common rows, such as `@Override` or `return null`, next to a change, and short runs of only such rows. A diff
 * cannot tell their copies apart, so `pairChanged` judges them by context.
 */
export function releaseDoubtful(pairing: Pairing): void {
  const { before, after } = pairing;
  const doubtful: Pair[] = [];
  const beyond = (pair: Pair, step: Direction): Pair | undefined => {
    const next = pairing.atOld(edgeOf(pair.old, step) + step);
    return next && edgeOf(next.now, step > 0 ? -1 : 1) === edgeOf(pair.now, step) + step ? next : undefined;
  };
  const freeKeys = new Set([
    ...pairing.freeOldRows().map((row) => before.key(row)),
    ...pairing.freeNewRows().map((row) => after.key(row)),
  ]);

  const isContested = ({ old }: Pair): boolean => freeKeys.has(before.key(old.first)) && !repeats(before, old.first);

  for (const edge of new Set(pairing.ofOld)) {
    for (const inwards of [1, -1] as const) {
      if (!edge || beyond(edge, inwards > 0 ? -1 : 1)) continue;
      const run = [];
      let pair: Pair | undefined = edge;
      for (; pair && run.length < MAX_DOUBTFUL_ROWS && isDoubtful(pairing, pair); pair = beyond(pair, inwards))
        run.push(pair);
      doubtful.push(...(pair ? run.slice(0, run.findLastIndex(isContested) + 1) : run));
    }
  }
  for (const pair of doubtful) pairing.remove(pair);
}

/** Pairs the long rows that each text has exactly once, wherever they are. */
export function pairMoved(pairing: Pairing): void {
  const { before, after } = pairing;
  for (const row of pairing.freeOldRows()) {
    const [copy = -1] = after.rowsWith(before.key(row));
    if (pairing.isNewFree(copy) && isDistinctive(pairing, before.key(row))) pairing.add(pairOf(row, copy));
  }
}

function isDistinctive(pairing: Pairing, key: string): boolean {
  return key.length >= MIN_DISTINCTIVE_LENGTH && pairing.isUnique(key);
}

/** Rows that repeat back to back, singly or in twos, have no context to tell them apart. */
function repeats(version: TextRows, row: number): boolean {
  const isSame = (a: number, b: number): boolean => version.key(row + a) === version.key(row + b);
  return [-1, 1].some((step) => isSame(0, step) || (isSame(0, 2 * step) && isSame(step, 3 * step)));
}

function isDoubtful(pairing: Pairing, { old, now }: Pair): boolean {
  const key = pairing.before.key(old.first);
  return key !== '' && sizeOf(old) === 1 && sizeOf(now) === 1 && !isDistinctive(pairing, key);
}

function rowsBetween(above: number, below: number): number[] {
  const rows = [];
  for (let row = above + 1; row < below; row++) rows.push(row);
  return rows;
}

/** Takes the rarest keys that both sides have equally often, and pairs their rows in order. */
function rarestPairs({ before, after }: Pairing, oldRows: number[], newRows: number[]): Pair[] {
  const inNew = groupBy(newRows, (row) => after.key(row));
  let pairs: Pair[] = [];
  let fewest = Infinity;
  for (const [key, rows] of groupBy(oldRows, (row) => before.key(row))) {
    const copies = inNew.get(key);
    if (copies?.length !== rows.length || rows.length > fewest) continue;
    if (rows.length < fewest) [pairs, fewest] = [[], rows.length];
    for (const [index, row] of rows.entries()) pairs.push(pairOf(row, copies[index] ?? 0));
  }
  return pairs.sort((a, b) => a.old.first - b.old.first);
}

/** The longest subsequence whose new rows ascend. */
function longestInOrder(pairs: readonly Pair[]): Pair[] {
  interface Link {
    readonly pair: Pair;
    readonly previous: Link | undefined;
  }
  const ends: Link[] = [];
  for (const pair of pairs) {
    const length = partitionPoint(ends.length, (index) => (ends[index]?.pair.now.first ?? 0) < pair.now.first);
    ends[length] = { pair, previous: ends[length - 1] };
  }
  const chain = [];
  for (let link = ends.at(-1); link; link = link.previous) chain.push(link.pair);
  return chain.reverse();
}

function commonRows({ before, after }: Pairing, oldRows: number[], newRows: number[]): Pair[] {
  if (Math.min(oldRows.length, newRows.length) <= SMALL_GAP) return [];
  const keysOf = (version: TextRows, rows: number[]): string[] => rows.map((row) => version.key(row));
  const pairs = unchangedPairs(keysOf(before, oldRows), keysOf(after, newRows), MAX_EDITS) ?? [];
  return pairs.map(([oldAt, newAt]) => pairOf(oldRows[oldAt] ?? 0, newRows[newAt] ?? 0));
}
