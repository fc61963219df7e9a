import { getOrCreate, groupBy, partitionPoint } from '../../../collections';
import { elementScore, neighbourOf, sideScore } from './contextScore';
import { edgeOf, pairOf, sameWordsFrom, sizeOf, spanOf, type Pair, type Pairing, type RowSpan } from './pairing';
import { renamesIn, Similarity, type Likeness, type Term } from './similarity';

/** A pair's score is its likeness, up to 1, plus these shares of its context's support. */
const SIDE_WEIGHT = 0.22;
const ELEMENT_WEIGHT = 0.1;
/** The surest pairs are made first, and become the context of the next.  */
const LEAST_SCORE = 0.8;
const ROUNDS = [1.4, 1.25, 1.1, 1, 0.9, LEAST_SCORE];
const MAX_PASSES_PER_ROUND = 4;
const MIN_LIKENESS = 0.25;
/** An offer loses to a rival whose likeness is this much higher, however good its context. */
const RIVAL_LEAD = 0.25;
/** The likeness that a row of an excerpt needs when it is found away from its neighbours. */
const MIN_LONE_LIKENESS = 0.85;
/** The most rows that one changed row is split into, or merged from. */
const MAX_PIECES = 12;

/** Only unpaired rows this near to a marker are looked for, nearest first, up to `MAX_FOCUS_ROWS`. */
const FOCUS_REACH = 300;
const MAX_FOCUS_ROWS = 2500;
/** After this many comparisons, the search ends with one pass over the marked rows. */
const MAX_COMPARISONS = 200_000;
/** A new pair invalidates the scores of the rows this near to it. */
const INFLUENCE = 8;

interface Offer {
  readonly pair: Pair;
  readonly likeness: number;
}

/**
 * Pairs the remaining rows by the likeness of their content and the support of their context.
 * @param isPartial the old text is an excerpt, so a similar new row may have been there all along
 */
export function pairChanged(pairing: Pairing, markedRows: readonly number[], isPartial: boolean): void {
  const rows = freeRowsNear(pairing, markedRows);
  if (rows.length === 0 || !pairing.ofNew.includes(undefined)) return;
  const search = new Search(pairing, isPartial);
  if (!search.run(rows))
    search.pass(
      [...new Set(markedRows)].filter((row) => pairing.isOldFree(row)),
      LEAST_SCORE,
    );
}

function freeRowsNear(pairing: Pairing, markedRows: readonly number[]): number[] {
  const marked = markedRows.toSorted((a, b) => a - b);
  return pairing
    .freeOldRows()
    .map((row) => {
      const next = partitionPoint(marked.length, (at) => (marked[at] ?? 0) < row);
      return { row, distance: Math.min((marked[next] ?? Infinity) - row, row - (marked[next - 1] ?? -Infinity)) };
    })
    .sort((a, b) => a.distance - b.distance)
    .filter(({ distance }, rank) => distance === 0 || (distance <= FOCUS_REACH && rank < MAX_FOCUS_ROWS))
    .map(({ row }) => row);
}

class Search {
  private readonly similarity: Similarity;
  private readonly candidates: Candidates;
  private readonly likenesses = new Map<number, Likeness>();
  private readonly made: Pair[] = [];
  /** Each row's best score. A row is scored again only in a round that it can win, or after a pair is made near it. */
  private readonly bestScores = new Map<number, number>();
  /** For each row, its most similar offer among those that reach `LEAST_SCORE`. */
  private readonly bestOfOld = new Map<number, Offer>();
  private readonly bestOfNew = new Map<number, Offer>();
  /** How much text a row needs before its likeness is more than chance. It grows with the amount of new text. */
  private readonly chance: number;
  private renameCount = 0;
  private comparisons = 0;

  constructor(
    private readonly pairing: Pairing,
    private readonly isPartial: boolean,
  ) {
    this.similarity = new Similarity(pairing);
    this.candidates = new Candidates(pairing, this.similarity);
    const freeKeys = new Set(pairing.freeOldRows().map((row) => pairing.before.key(row)));
    const newRows = pairing.freeNewRows().filter((row) => !freeKeys.has(pairing.after.key(row)));
    this.chance = 0.15 * Math.log2(1 + newRows.length);
  }

  /** Returns whether it got through all rounds within its budget. */
  run(rows: readonly number[]): boolean {
    for (const least of ROUNDS) {
      for (let pass = 0; pass < MAX_PASSES_PER_ROUND; pass++) {
        if (this.comparisons > MAX_COMPARISONS) return false;
        const due = rows.filter((row) => this.pairing.isOldFree(row) && (this.bestScores.get(row) ?? least) >= least);
        if (!this.pass(due, least) && !(least <= 1 && this.learnRenames())) break;
      }
    }
    return true;
  }

  /** Makes the pairs that reach a score, the best first. Returns whether there were any. */
  pass(rows: readonly number[], least: number): boolean {
    const scored = rows.flatMap((row) => this.offersFor(row)).filter(({ score }) => score >= least);
    const count = this.made.length;
    for (const { offer, score } of scored.sort((a, b) => b.score - a.score || a.distance - b.distance)) {
      if (!this.isFree(offer.pair) || this.hasRival(offer)) continue;
      // A pair that was just made may contradict this one.
      if (this.scoreOf(offer) < Math.max(least, score - 0.05)) continue;
      const { old } = offer.pair;
      this.pairing.add(offer.pair);
      this.made.push(offer.pair);
      for (let row = old.first - INFLUENCE; row <= old.last + INFLUENCE; row++) this.bestScores.delete(row);
    }
    return this.made.length > count;
  }

  private offersFor(row: number): { offer: Offer; score: number; distance: number }[] {
    const offers = [];
    for (const newRow of this.candidates.of(row)) {
      const offer = this.offer(row, newRow);
      const score = offer ? this.scoreOf(offer) : 0;
      if (!offer || score < LEAST_SCORE) continue;
      offers.push({ offer, score, distance: Math.abs(row - newRow) });
      if (offer.likeness > (this.bestOfOld.get(row)?.likeness ?? 0)) this.bestOfOld.set(row, offer);
      if (offer.likeness > (this.bestOfNew.get(newRow)?.likeness ?? 0)) this.bestOfNew.set(newRow, offer);
    }
    this.bestScores.set(row, Math.max(0, ...offers.map(({ score }) => score)));
    return offers;
  }

  private hasRival({ pair, likeness }: Offer): boolean {
    return [this.bestOfOld.get(pair.old.first), this.bestOfNew.get(pair.now.first)].some((rival) => {
      if (!rival || !this.isFree(rival.pair)) return false;
      const isOnlyCopy = rival.likeness > 0.99 && this.pairing.isUnique(this.pairing.before.key(rival.pair.old.first));
      return rival.likeness > likeness + (isOnlyCopy ? 0 : RIVAL_LEAD) && this.scoreOf(rival) >= LEAST_SCORE;
    });
  }

  private learnRenames(): boolean {
    const renames = renamesIn(this.pairing, this.made);
    if (renames.size <= this.renameCount) return false;
    this.renameCount = renames.size;
    this.similarity.assume(renames);
    for (const cache of [this.likenesses, this.bestScores, this.bestOfOld, this.bestOfNew]) cache.clear();
    return true;
  }

  private offer(row: number, newRow: number): Offer | undefined {
    this.comparisons++;
    const { score, containment } = this.likenessOf(row, newRow);
    if (score === 0) return undefined;
    const same = sameWordsFrom(this.pairing, row, newRow, 1);
    if (same && sizeOf(same.old) + sizeOf(same.now) > 2) return { pair: same, likeness: 1 };
    // The words are equal, but punctuation still tells `i++` from `i--`.
    if (same) return { pair: same, likeness: 0.8 + 0.2 * score };
    const single = { pair: pairOf(row, newRow), likeness: score };
    const offer = containment > 0.6 ? this.withPieces(single) : single;
    return offer.likeness >= MIN_LIKENESS ? offer : undefined;
  }

  /** Handles a split or merged row: grows the shorter side by adjacent rows while that improves the likeness. */
  private withPieces(single: Offer): Offer {
    const { similarity, pairing } = this;
    const isSplit = similarity.ofOld(single.pair.old).weight > similarity.ofNew(single.pair.now).weight;
    let best = single;
    for (const step of [1, -1] as const) {
      for (;;) {
        const { old, now } = best.pair;
        const pieces = isSplit ? now : old;
        const next = edgeOf(pieces, step) + step;
        if (sizeOf(pieces) === MAX_PIECES || !(isSplit ? pairing.isNewFree(next) : pairing.isOldFree(next))) break;
        const piece = isSplit ? this.likenessOf(old.first, next) : this.likenessOf(next, now.first);
        if (piece.containment < 0.5) break;
        const grown = spanOf(Math.min(pieces.first, next), Math.max(pieces.last, next));
        const pair = isSplit ? { old, now: grown } : { old: grown, now };
        this.comparisons += sizeOf(grown);
        const likeness = similarity.compare(similarity.ofOld(pair.old), similarity.ofNew(pair.now)).score;
        if (likeness < best.likeness + 0.02) break;
        best = { pair, likeness };
      }
    }
    return best;
  }

  private scoreOf({ pair, likeness }: Offer): number {
    const { pairing, compare } = this;
    const above = sideScore(pairing, pair, -1, compare);
    const below = sideScore(pairing, pair, 1, compare);
    const { weight } = this.similarity.ofOld(spanOf(pair.old.first));
    const doubt = (this.chance / (weight + this.chance)) * (1 - Math.max(above, below)) * (likeness > 0.99 ? 0.6 : 1);
    const score = likeness * (1 - doubt) + SIDE_WEIGHT * (above + below);
    if (!this.isPartial) return score + ELEMENT_WEIGHT * elementScore(pairing, pair, compare);

    const hasNeighbour = pairing.ofOld.some(Boolean) && Math.max(above, below) > 0.6;
    if (hasNeighbour) return score + (Math.min(above, below) > 0.5 ? ELEMENT_WEIGHT : -ELEMENT_WEIGHT);
    const hasCopies = pairing.after.rowsWith(pairing.after.key(pair.now.first)).length > 1;
    return likeness >= MIN_LONE_LIKENESS && !hasCopies ? likeness : 0;
  }

  private readonly compare = (row: number, newRow: number): number => this.likenessOf(row, newRow).score;

  private likenessOf(row: number, newRow: number): Likeness {
    const { similarity } = this;
    return getOrCreate(this.likenesses, row * this.pairing.after.rowCount + newRow, () =>
      similarity.compare(similarity.ofOld(spanOf(row)), similarity.ofNew(spanOf(newRow))),
    );
  }

  private isFree({ old, now }: Pair): boolean {
    const isUnpaired = (pairs: readonly (Pair | undefined)[], { first, last }: RowSpan): boolean =>
      pairs.slice(first, last + 1).every((pair) => !pair);
    return isUnpaired(this.pairing.ofOld, old) && isUnpaired(this.pairing.ofNew, now);
  }
}

/** How many rows are tried on each side of the position that a paired neighbour predicts. */
const WINDOW = 6;
/** How many of a row's rarest terms are looked up, and how many rows are tried for each. */
const LOOKUP_TERMS = 3;
const ROWS_PER_LOOKUP = 12;
/** Unpaired rows beyond this many are not indexed by term, so only their exact copies are found far away. */
const MAX_INDEXED_ROWS = 20_000;

/** Picks the few new rows that an old row is worth comparing with. */
class Candidates {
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
