import type { TextRows } from './textRows';

/** Rows or lines from `first` to `last`, inclusive. */
export interface RowSpan {
  readonly first: number;
  readonly last: number;
}

/** Old rows and the new rows that they became. A side has several where lines were wrapped or joined. */
export interface Pair {
  readonly old: RowSpan;
  readonly now: RowSpan;
}

/** Down the text, or up. */
export type Direction = 1 | -1;

export const spanOf = (a: number, b = a): RowSpan => ({ first: Math.min(a, b), last: Math.max(a, b) });
export const sizeOf = ({ first, last }: RowSpan): number => last - first + 1;
export const pairOf = (oldRow: number, newRow: number): Pair => ({ old: spanOf(oldRow), now: spanOf(newRow) });
/** A span's last row going down, or its first going up. */
export const edgeOf = (span: RowSpan, direction: Direction): number => (direction > 0 ? span.last : span.first);

/** Which old rows became which new rows, as far as is known. A row that is not paired yet is "free". */
export class Pairing {
  readonly ofOld: (Pair | undefined)[];
  readonly ofNew: (Pair | undefined)[];

  constructor(
    readonly before: TextRows,
    readonly after: TextRows,
  ) {
    this.ofOld = new Array<Pair | undefined>(before.rowCount).fill(undefined);
    this.ofNew = new Array<Pair | undefined>(after.rowCount).fill(undefined);
  }

  isOldFree(row: number): boolean {
    return row >= 0 && row < this.ofOld.length && !this.ofOld[row];
  }

  isNewFree(row: number): boolean {
    return row >= 0 && row < this.ofNew.length && !this.ofNew[row];
  }

  /** Whether each text has exactly one row with a key. */
  isUnique(key: string): boolean {
    return this.before.rowsWith(key).length === 1 && this.after.rowsWith(key).length === 1;
  }

  freeOldRows(): number[] {
    return [...this.ofOld.keys()].filter((row) => !this.ofOld[row]);
  }

  freeNewRows(): number[] {
    return [...this.ofNew.keys()].filter((row) => !this.ofNew[row]);
  }

  /** Like `ofOld`, but the edges of the two texts count as paired. */
  atOld(row: number): Pair | undefined {
    if (row < 0) return pairOf(-1, -1);
    return row < this.ofOld.length ? this.ofOld[row] : pairOf(this.ofOld.length, this.ofNew.length);
  }

  add(pair: Pair): void {
    this.assign(pair, pair);
  }

  remove(pair: Pair): void {
    this.assign(pair, undefined);
  }

  private assign({ old, now }: Pair, value: Pair | undefined): void {
    for (let row = old.first; row <= old.last; row++) this.ofOld[row] = value;
    for (let row = now.first; row <= now.last; row++) this.ofNew[row] = value;
  }
}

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
