import { partitionPoint } from '../../../collections';
import { rangeOf, type Position, type Range } from '../../../model/text/range';
import { comparePoints, endOf, startOf } from '../mapRange';
import type { Pair, Pairing, RowSpan } from './pairing';
import { MAX_LINE_LENGTH, type TextRows } from './textRows';

/** A word, or one other character that is not a space. */
interface LineToken {
  /** The text to compare. All quote characters become `"`. */
  readonly text: string;
  readonly isWord: boolean;
  readonly line: number;
  readonly start: number;
  readonly end: number;
}

const TOKEN = /([\w\u00c0-\u1fff\u2070-\u2fff\u3040-\ufdff]+)|\S/g;
/** Larger alignments are made in one greedy pass. */
const MAX_TABLE_CELLS = 40_000;
const MAX_LOOKAHEAD = 8;

export function tokensIn(version: TextRows, lines: RowSpan, maxLength = MAX_LINE_LENGTH): LineToken[] {
  const tokens = [];
  for (let line = lines.first; line <= lines.last; line++) {
    for (const { 0: text, 1: word, index } of version.text(line).slice(0, maxLength).matchAll(TOKEN)) {
      const isQuote = text === "'" || text === '`';
      tokens.push({ text: isQuote ? '"' : text, isWord: !!word, line, start: index, end: index + text.length });
    }
  }
  return tokens;
}

/** For each old token the index of the new token that it became, or -1. The order is kept, and words count most. */
export function alignTokens(old: readonly LineToken[], now: readonly LineToken[]): Int32Array {
  const partners = new Int32Array(old.length).fill(-1);
  if (old.length * now.length > MAX_TABLE_CELLS) return alignGreedily(old, now, partners);

  const width = now.length + 1;
  const table = new Uint32Array((old.length + 1) * width);
  const best = (i: number, j: number): number => table[i * width + j] ?? 0;
  const paired = (i: number, j: number): number =>
    old[i]?.text === now[j]?.text ? best(i + 1, j + 1) + (old[i]?.isWord ? 4 : 1) : 0;
  for (let i = old.length - 1; i >= 0; i--) {
    for (let j = now.length - 1; j >= 0; j--)
      table[i * width + j] = Math.max(paired(i, j), best(i + 1, j), best(i, j + 1));
  }
  for (let i = 0, j = 0; best(i, j) > 0;) {
    if (paired(i, j) === best(i, j)) partners[i++] = j++;
    else if (best(i + 1, j) === best(i, j)) i++;
    else j++;
  }
  return partners;
}

function alignGreedily(old: readonly LineToken[], now: readonly LineToken[], partners: Int32Array): Int32Array {
  const isAhead = (tokens: readonly LineToken[], from: number, text: string): boolean =>
    tokens.slice(from, from + MAX_LOOKAHEAD).some((token) => token.text === text);
  for (let i = 0, j = 0; ;) {
    const [a, b] = [old[i], now[j]];
    if (!a || !b) return partners;
    if (a.text === b.text) partners[i++] = j++;
    else if (a.isWord !== b.isWord) [i, j] = a.isWord ? [i, j + 1] : [i + 1, j];
    else if (isAhead(now, j, a.text)) j++;
    else if (isAhead(old, i, b.text)) i++;
    else [i, j] = [i + 1, j + 1];
  }
}

/** Aligns some old lines, token by token, with the new lines that they became. */
export class TokenAlignment {
  private readonly old: LineToken[];
  private readonly now: LineToken[];
  private readonly partners: Int32Array;

  constructor({ before, after }: Pairing, lines: Pair) {
    this.old = tokensIn(before, lines.old);
    this.now = tokensIn(after, lines.now);
    this.partners = alignTokens(this.old, this.now);
  }

  /** The new line of an old line's first surviving token, preferring a word to punctuation. */
  lineOf(line: number): number | undefined {
    const [first, end] = this.tokensOf(rangeOf(line, 0, line + 1, 0));
    let sign: LineToken | undefined;
    for (let at = first; at < end; at++) {
      const partner = this.partnerOf(at);
      if (partner?.isWord) return (sign && /[^(,;]/.test(sign.text) ? sign : partner).line;
      sign ??= partner;
    }
    return sign?.line;
  }

  /** Maps a range to the same tokens, or to those that replaced them. Undefined if its words were deleted. */
  map(range: Range): Range | undefined {
    const [first, end] = this.tokensOf(range);
    const [head, tail] = [this.old[first], this.old[end - 1]];
    if (!head || !tail || first >= end) return this.between(range, first);

    const from = this.partnerOf(first) ? (this.partners[first] ?? 0) : this.lastPartnerBefore(first) + 1;
    const to = this.partnerOf(end - 1) ? (this.partners[end - 1] ?? 0) : this.firstPartnerFrom(end) - 1;
    const isIntact = this.partners.subarray(first, end).every((partner) => partner >= 0);
    const copy = isIntact ? -1 : this.unalignedCopyOf(first, end);
    const [newHead, newTail] =
      copy >= 0 ? [this.now[copy], this.now[copy + end - first - 1]] : [this.now[from], this.now[to]];
    if (!newHead || !newTail || (copy < 0 && from > to)) {
      return this.old.slice(first, end).some((token) => token.isWord) ? undefined : this.between(range, first);
    }

    // A range may begin or end inside a word.
    const skipped = head.line === range.startLine && head.text === newHead.text ? range.startColumn - head.start : 0;
    const spared = tail.line === range.endLine && tail.text === newTail.text ? tail.end - range.endColumn : 0;
    return rangeOf(newHead.line, newHead.start + Math.max(0, skipped), newTail.line, newTail.end - Math.max(0, spared));
  }

  /** For a range without tokens: the point before the token that it touches, or else after the previous one. */
  private between(range: Range, next: number): Range | undefined {
    const token = this.old[next];
    const leads = token?.line === range.startLine && this.old[next - 1]?.line !== range.startLine;
    const touches = leads || (token?.line === range.endLine && token.start <= range.endColumn);
    const following = touches ? this.partnerOf(next) : undefined;
    const previous = this.now[this.lastPartnerBefore(next)];
    let point: Position | undefined = previous && { line: previous.line, column: previous.end };
    const start = following ?? (previous ? undefined : this.now[0]);
    if (start) point = { line: start.line, column: start.start };
    return point && rangeOf(point.line, point.column, point.line, point.column);
  }

  /** Finds the same run of tokens among the unaligned new ones, such as after arguments were swapped. -1 if none. */
  private unalignedCopyOf(first: number, end: number): number {
    const wanted = this.old.slice(first, end);
    if (this.now.length > 500 || !wanted.some((token) => token.isWord)) return -1;
    const taken = new Set([...this.partners.subarray(0, first), ...this.partners.subarray(end)]);
    return this.now.findIndex((_, at) =>
      wanted.every(({ text, isWord }, n) => this.now[at + n]?.text === text && !(isWord && taken.has(at + n))),
    );
  }

  /** The tokens that a range overlaps, as a start index and an exclusive end. */
  private tokensOf(range: Range): [number, number] {
    const count = (test: (token: LineToken) => boolean): number =>
      partitionPoint(this.old.length, (at) => this.old[at] !== undefined && test(this.old[at]));
    return [
      count(({ line, end }) => comparePoints({ line, column: end }, startOf(range)) <= 0),
      count(({ line, start }) => comparePoints({ line, column: start }, endOf(range)) < 0),
    ];
  }

  private partnerOf(at: number): LineToken | undefined {
    return this.now[this.partners[at] ?? -1];
  }

  private lastPartnerBefore(at: number): number {
    return this.partners.subarray(0, at).findLast((partner) => partner >= 0) ?? -1;
  }

  private firstPartnerFrom(at: number): number {
    return this.partners.subarray(at).find((partner) => partner >= 0) ?? this.now.length;
  }
}
