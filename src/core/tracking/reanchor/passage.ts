import { partitionPoint } from '../../collections';
import { rangeOf, type Position, type Range } from '../../text/range';
import { comparePoints, endOf, startOf } from '../mapRange';
import type { Pair, Pairing } from './pairing';
import { alignTokens, tokensIn, type Token } from './tokens';

/** Aligns some old lines, token by token, with the new lines that they became. */
export class Passage {
  private readonly old: Token[];
  private readonly now: Token[];
  private readonly partners: Int32Array;

  constructor({ before, after }: Pairing, lines: Pair) {
    this.old = tokensIn(before, lines.old);
    this.now = tokensIn(after, lines.now);
    this.partners = alignTokens(this.old, this.now);
  }

  /** The new line of an old line's first surviving token, preferring a word to punctuation. */
  lineOf(line: number): number | undefined {
    const [first, end] = this.tokensOf(rangeOf(line, 0, line + 1, 0));
    let sign: Token | undefined;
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
    const count = (test: (token: Token) => boolean): number =>
      partitionPoint(this.old.length, (at) => this.old[at] !== undefined && test(this.old[at]));
    return [
      count(({ line, end }) => comparePoints({ line, column: end }, startOf(range)) <= 0),
      count(({ line, start }) => comparePoints({ line, column: start }, endOf(range)) < 0),
    ];
  }

  private partnerOf(at: number): Token | undefined {
    return this.now[this.partners[at] ?? -1];
  }

  private lastPartnerBefore(at: number): number {
    return this.partners.subarray(0, at).findLast((partner) => partner >= 0) ?? -1;
  }

  private firstPartnerFrom(at: number): number {
    return this.partners.subarray(at).find((partner) => partner >= 0) ?? this.now.length;
  }
}
