import { groupBy, partitionPoint } from '../../collections';
import { neighbourOf } from './context';
import { spanOf, type Pairing } from './pairing';
import type { Similarity, Term } from './similarity';

/** How many rows are tried on each side of the position that a paired neighbour predicts. */
const WINDOW = 6;
/** How many of a row's rarest terms are looked up, and how many rows are tried for each. */
const LOOKUP_TERMS = 3;
const ROWS_PER_LOOKUP = 12;
/** Unpaired rows beyond this many are not indexed by term, so only their exact copies are found far away. */
const MAX_INDEXED_ROWS = 20_000;

/** Picks the few new rows that an old row is worth comparing with. */
export class Candidates {
  private readonly rowsByTerm = new Map<Term, number[]>();
  private readonly rowsByKey: Map<string, number[]>;

  constructor(
    private readonly pairing: Pairing,
    private readonly similarity: Similarity,
  ) {
    for (const row of pairing.freeNewRows().slice(0, MAX_INDEXED_ROWS)) {
      for (const term of similarity.ofNew(spanOf(row)).terms) {
        if (!term.isWord) continue;
        const rows = this.rowsByTerm.get(term);
        if (!rows) this.rowsByTerm.set(term, [row]);
        else if (rows.at(-1) !== row) rows.push(row);
      }
    }
    this.rowsByKey = groupBy(pairing.freeNewRows(), (row) => pairing.after.key(row));
  }

  of(row: number): Set<number> {
    const { pairing } = this;
    const found = new Set<number>();
    const offer = (newRow: number): void => {
      if (pairing.isNewFree(newRow)) found.add(newRow);
    };

    const above = neighbourOf(pairing, row, -1);
    const below = neighbourOf(pairing, row, 1);
    const fromAbove = above && above.now.last + row - above.old.last;
    const fromBelow = below && below.now.first + row - below.old.first;
    for (const centre of [fromAbove, fromBelow]) {
      if (centre !== undefined) for (let offset = -WINDOW; offset <= WINDOW; offset++) offer(centre + offset);
    }

    const expected = fromAbove ?? fromBelow ?? Math.round((row * pairing.after.rowCount) / pairing.before.rowCount);
    const lookups = [...new Set(this.similarity.ofOld(spanOf(row)).terms)]
      .map((term) => this.rowsByTerm.get(term))
      .filter((rows) => rows !== undefined)
      .sort((a, b) => a.length - b.length)
      .slice(0, LOOKUP_TERMS);
    for (const rows of [this.rowsByKey.get(pairing.before.key(row)) ?? [], ...lookups]) {
      const middle = partitionPoint(rows.length, (at) => (rows[at] ?? 0) < expected);
      const first = Math.max(0, Math.min(middle - ROWS_PER_LOOKUP / 2, rows.length - ROWS_PER_LOOKUP));
      rows.slice(first, first + ROWS_PER_LOOKUP).forEach(offer);
    }
    return found;
  }
}
