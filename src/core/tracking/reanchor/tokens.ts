import type { Span } from './pairing';
import { MAX_LINE_LENGTH, type Version } from './version';

/** A word, or one other character that is not a space. */
export interface Token {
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

export function tokensIn(version: Version, lines: Span, maxLength = MAX_LINE_LENGTH): Token[] {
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
export function alignTokens(old: readonly Token[], now: readonly Token[]): Int32Array {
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

function alignGreedily(old: readonly Token[], now: readonly Token[], partners: Int32Array): Int32Array {
  const isAhead = (tokens: readonly Token[], from: number, text: string): boolean =>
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
