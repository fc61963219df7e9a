import { getOrCreate } from '../../../collections';
import { spanOf, type Pair, type Pairing, type RowSpan } from './pairing';
import type { TextRows } from './textRows';
import { alignTokens, tokensIn } from './tokenAlignment';

/** A row as a sequence of terms: the parts of its words (`maxSize` has two) and its punctuation. */
interface Profile {
  readonly terms: readonly Term[];
  readonly weight: number;
  readonly isComment: boolean;
}

export interface Term {
  readonly isWord: boolean;
  /** Rare terms weigh most. */
  weight: number;
  /** Scratch space for counting the terms that two profiles share. */
  count: number;
}

export interface Likeness {
  /** From 0 to 1. */
  readonly score: number;
  /** How much of the shorter side is in the longer. */
  readonly containment: number;
}

const MAX_LENGTH = 400;
const MAX_TERMS = 64;
/** How many rows of each text are sampled for term frequencies. */
const SAMPLE_ROWS = 1000;
const STEM_LENGTH = 7;
const SIGN_WEIGHT = 0.18;
const MIN_WORD_WEIGHT = 0.3;
const MIN_SHARE = 0.2;
const WORD_PART = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[\u00c0-\u1fff]+|[^_]/g;
const SUFFIX = /(?<=...)(?:e?s|ed|e|ing)$/;
const COMMENT = /^\s*(?:\/[/*]|\*(?:\s|$)|#\s|--\s|<!--)/;
const UNLIKE: Likeness = { score: 0, containment: 0 };

/** Compares the content of old and new rows. */
export class Similarity {
  private readonly terms = new Map<string, Term>();
  private readonly termsOfTokens = new Map<string, Term[]>();
  private readonly oldProfiles = new Map<number, Profile>();
  private readonly newProfiles = new Map<number, Profile>();
  private readonly lengths = new Float32Array(MAX_TERMS + 1);
  private renames: ReadonlyMap<string, string> = new Map();

  constructor(private readonly pairing: Pairing) {
    const frequencies = new Map<Term, number>();
    let sampled = 0;
    for (const version of [pairing.before, pairing.after]) {
      const stride = Math.ceil(version.rowCount / SAMPLE_ROWS);
      for (let row = 0; row < version.rowCount; row += stride, sampled++) {
        for (const term of new Set(this.termsIn(version, row))) frequencies.set(term, (frequencies.get(term) ?? 0) + 1);
      }
    }
    // In a short text nothing is known to be common.
    const rows = Math.max(sampled, 100);
    for (const [term, frequency] of frequencies) {
      if (term.isWord)
        term.weight = Math.min(1, Math.max(MIN_WORD_WEIGHT, Math.log(rows / frequency) / Math.log(rows / 3)));
    }
  }

  /** From now on, old rows are read as if these identifiers had been renamed. */
  assume(renames: ReadonlyMap<string, string>): void {
    this.renames = renames;
    this.oldProfiles.clear();
  }

  ofOld(rows: RowSpan): Profile {
    return this.profileOf(this.pairing.before, rows, this.oldProfiles);
  }

  ofNew(rows: RowSpan): Profile {
    return this.profileOf(this.pairing.after, rows, this.newProfiles);
  }

  compare(a: Profile, b: Profile): Likeness {
    let shared = 0;
    let sharesWord = false;
    for (const term of a.terms) term.count++;
    for (const term of b.terms) {
      if (term.count === 0) continue;
      term.count--;
      shared += term.weight;
      sharesWord ||= term.isWord;
    }
    for (const term of a.terms) term.count = 0;
    if (!sharesWord || shared < MIN_SHARE * Math.min(a.weight, b.weight)) return UNLIKE;

    const common = (shared + this.sharedInOrder(a.terms, b.terms)) / 2;
    const containment = common / Math.min(a.weight, b.weight);
    const overlap = (2 * common) / (a.weight + b.weight);
    const score = (0.75 * overlap + 0.25 * containment) * (a.isComment === b.isComment ? 1 : 0.7);
    return { score, containment };
  }

  /** The weight of the heaviest common subsequence. */
  private sharedInOrder(a: readonly Term[], b: readonly Term[]): number {
    const lengths = this.lengths.fill(0, 0, b.length + 1);
    for (const term of a) {
      let diagonal = 0;
      for (let j = 1; j <= b.length; j++) {
        const above = lengths[j] ?? 0;
        lengths[j] = term === b[j - 1] ? diagonal + term.weight : Math.max(above, lengths[j - 1] ?? 0);
        diagonal = above;
      }
    }
    return lengths[b.length] ?? 0;
  }

  private profileOf(version: TextRows, { first, last }: RowSpan, cache: Map<number, Profile>): Profile {
    const profile = getOrCreate(cache, first, () =>
      profileFrom(this.termsIn(version, first), COMMENT.test(version.text(version.lineOf(first)).slice(0, MAX_LENGTH))),
    );
    if (first === last) return profile;
    const rest = this.profileOf(version, spanOf(first + 1, last), cache);
    return profileFrom([...profile.terms, ...rest.terms], profile.isComment);
  }

  private termsIn(version: TextRows, row: number): Term[] {
    const renames = version === this.pairing.before ? this.renames : undefined;
    const terms = [];
    for (const { text, isWord } of tokensIn(version, spanOf(version.lineOf(row)), MAX_LENGTH)) {
      terms.push(...this.termsOf(renames?.get(text) ?? text, isWord));
    }
    return terms;
  }

  private termsOf(token: string, isWord: boolean): Term[] {
    return getOrCreate(this.termsOfTokens, token, () =>
      (token.match(WORD_PART) ?? [token]).map((part) =>
        getOrCreate(this.terms, stemOf(part), () => ({ isWord, weight: isWord ? 1 : SIGN_WEIGHT, count: 0 })),
      ),
    );
  }
}

function stemOf(part: string): string {
  return /^\d/.test(part) ? part : part.toLowerCase().replace(SUFFIX, '').slice(0, STEM_LENGTH);
}

function profileFrom(all: readonly Term[], isComment: boolean): Profile {
  const terms = all.slice(0, MAX_TERMS);
  return { terms, weight: terms.reduce((sum, term) => sum + term.weight, 0), isComment };
}

const MAX_RENAME_LINE_LENGTH = 300;

/** Infers renamed identifiers, old name to new, from the replacements that changed rows mostly agree on. */
export function renamesIn(pairing: Pairing, pairs: readonly Pair[]): Map<string, string> {
  const votes = new Map<string, string[]>();
  const vote = (name: string, newName: string): number => getOrCreate(votes, name, () => []).push(newName);
  const tokensOf = (version: TextRows, row: number) =>
    tokensIn(version, spanOf(version.lineOf(row)), MAX_RENAME_LINE_LENGTH);

  for (const pair of pairs) {
    if (pairing.before.key(pair.old.first) === pairing.after.key(pair.now.first)) continue;
    const old = tokensOf(pairing.before, pair.old.first);
    const now = tokensOf(pairing.after, pair.now.first);
    const partners = alignTokens(old, now);
    const partnerOf = (at: number): number => (at < 0 ? -1 : (partners[at] ?? now.length));
    old.forEach(({ text, isWord }, at) => {
      if (!isWord || /^\d/.test(text)) return;
      const standsAlone = (at === 0 || partnerOf(at - 1) >= 0) && partnerOf(at + 1) === partnerOf(at - 1) + 2;
      const replacement = now[partnerOf(at - 1) + 1];
      if (partnerOf(at) >= 0) vote(text, text);
      else if (standsAlone && replacement?.isWord) vote(text, replacement.text);
    });
  }

  const renames = new Map<string, string>();
  for (const [name, list] of votes) {
    const median = list.sort()[list.length >> 1] ?? name;
    const share = list.filter((other) => other === median).length / list.length;
    if (median !== name && share > 0.6) renames.set(name, median);
  }
  return renames;
}
