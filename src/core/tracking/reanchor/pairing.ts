import type { Version } from './version';

/** Rows or lines from `first` to `last`, inclusive. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

/** Old rows and the new rows that they became. A side has several where lines were wrapped or joined. */
export interface Pair {
  readonly old: Span;
  readonly now: Span;
}

/** Down the text, or up. */
export type Direction = 1 | -1;

export const spanOf = (a: number, b = a): Span => ({ first: Math.min(a, b), last: Math.max(a, b) });
export const sizeOf = ({ first, last }: Span): number => last - first + 1;
export const pairOf = (oldRow: number, newRow: number): Pair => ({ old: spanOf(oldRow), now: spanOf(newRow) });
/** A span's last row going down, or its first going up. */
export const edgeOf = (span: Span, direction: Direction): number => (direction > 0 ? span.last : span.first);

/** Which old rows became which new rows, as far as is known. A row that is not paired yet is "free". */
export class Pairing {
  readonly ofOld: (Pair | undefined)[];
  readonly ofNew: (Pair | undefined)[];

  constructor(
    readonly before: Version,
    readonly after: Version,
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
