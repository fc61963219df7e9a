import { edgeOf, type Direction, type Pair, type Pairing } from './pairing';

/** The greatest distance in rows at which a paired neighbour counts as context. */
const REACH = 40;
/** How many rows away a row may be from its neighbour's partner and count as reordered rather than moved. */
const REORDER_REACH = 12;

/** The likeness of an old and a new row, from 0 to 1. */
type Compare = (oldRow: number, newRow: number) => number;

/** The nearest pair above or below an old row. The edges of the text count as pairs. */
export function neighbourOf(pairing: Pairing, row: number, step: Direction): Pair | undefined {
  for (let distance = 1; distance <= REACH; distance++) {
    const pair = pairing.atOld(row + distance * step);
    if (pair) return pair;
  }
  return undefined;
}

/** From 0 to 1: how well what lies on one side of the old rows agrees with what lies on that side of the new. */
export function sideScore(pairing: Pairing, { old, now }: Pair, step: Direction, compare: Compare): number {
  const { before, after } = pairing;
  const [oldRow, newRow] = [edgeOf(old, step), edgeOf(now, step)];
  const areNextFree = pairing.isOldFree(oldRow + step) && pairing.isNewFree(newRow + step);
  const resemblance = areNextFree ? 0.8 * compare(oldRow + step, newRow + step) ** 2 : 0;

  const neighbour = neighbourOf(pairing, oldRow, step);
  if (!neighbour) return resemblance;
  const back = step > 0 ? -1 : 1;
  const [oldEdge, newEdge] = [edgeOf(neighbour.old, back), edgeOf(neighbour.now, back)];
  const [oldRows, newRows] = [(oldEdge - oldRow) * step, (newEdge - newRow) * step];

  let isInOrder = newRows > 0 && newRows <= REACH;
  for (let n = 1; isInOrder && n < newRows; n++) isInOrder = pairing.isNewFree(newRow + n * step);
  if (!isInOrder) return Math.max(resemblance, Math.abs(newRows) + oldRows <= REORDER_REACH ? 0.3 : 0);

  // Blank lines and brackets between the row and its neighbour weaken the support.
  const oldBare = Math.abs(before.lineOf(oldEdge) - before.lineOf(oldRow)) - oldRows;
  const newBare = Math.abs(after.lineOf(newEdge) - after.lineOf(newRow)) - newRows;
  const looseness =
    0.3 * Math.abs(oldRows - newRows) +
    0.15 * (Math.min(oldRows, newRows) - 1) +
    0.1 * Math.min(4, Math.max(oldBare, newBare));
  return Math.max(resemblance, 0.25 + 0.75 / (1 + looseness));
}

/** From -1 to 1: whether the rows are in the same element, going by the chain of headers above them. */
export function elementScore(pairing: Pairing, { old, now }: Pair, compare: Compare): number {
  const { before, after } = pairing;
  const oldHeader = before.headerOf(old.first);
  const newHeader = after.headerOf(now.first);
  if (areSame(pairing, oldHeader, newHeader)) return 1;
  if (pairing.isOldFree(oldHeader) && pairing.isNewFree(newHeader)) return compare(oldHeader, newHeader);

  // A block was put around the row, or taken away.
  const [oldOuter, newOuter] = [before.headerOf(oldHeader), after.headerOf(newHeader)];
  if (pairing.isNewFree(newHeader) && areSame(pairing, oldHeader, newOuter)) return 0.5;
  if (pairing.isOldFree(oldHeader) && areSame(pairing, oldOuter, newHeader)) return 0.5;
  return pairing.ofOld[oldHeader] && pairing.ofNew[newHeader] ? -1 : 0;
}

function areSame(pairing: Pairing, oldRow: number, newRow: number): boolean {
  if (oldRow < 0 || newRow < 0) return oldRow === newRow;
  return pairing.ofOld[oldRow] !== undefined && pairing.ofOld[oldRow] === pairing.ofNew[newRow];
}
