import { anyCasePattern, escapePattern } from '../../model/text/escaping';
import type { Tag } from './task';

/** One way to write a tag. */
interface Spelling {
  readonly text: string;
  readonly tag: Tag;
}

export interface TagOccurrence {
  readonly tag: Tag;
  readonly start: number;
  readonly end: number;
}

/** How documentation comments write `TODO`. */
export const DOC_TAG = '@todo';

/** Scripts without letter case put no space between words, so their letters may touch a tag. */
const WORD_CHARACTER = /[\p{LC}\p{Nd}_]/u;
const URL = String.raw`(?::\/\/|\bwww\.)[^\s<>"')\]]*`;

/** Comment marks, bullets and the number of a list item. */
const MARGIN = /^[\s*_/!#;%'<>+-]*(?:\d+[.)]\s+)?$/;
const OPENERS = ['//', '#', ';', '/*', '<!--'];
const MAX_MARGIN = 200;

/** Longest first, so that `TODO` does not hide `TODO!`. */
export function spellingsOf(tags: readonly Tag[]): Spelling[] {
  const docTags = tags.flatMap((tag) =>
    tag.name === 'TODO' ? [DOC_TAG, '\\todo'].map((text) => ({ text, tag })) : [],
  );
  return [...tags.map((tag) => ({ text: tag.name, tag })), ...docTags].sort((a, b) => b.text.length - a.text.length);
}

export class TagFinder {
  private readonly spellings: readonly Spelling[];
  private readonly anywhere: RegExp;
  private readonly outsideUrls: RegExp;

  constructor(tags: readonly Tag[]) {
    this.spellings = spellingsOf(tags);
    const sources = this.spellings.map(({ text, tag }) => (tag.ignoreCase ? anyCasePattern : escapePattern)(text));
    this.anywhere = new RegExp(sources.join('|') || '[]', 'g');
    this.outsideUrls = new RegExp([...sources.map((source) => `(${source})`), URL].join('|'), 'g');
  }

  /** Where a tag stands as a whole word, in a comment or not. */
  candidatesIn(text: string): number[] {
    return wholeWords(this.anywhere, text).map(({ index }) => index);
  }

  /** The tags in a comment's text. */
  occurrencesIn(text: string): TagOccurrence[] {
    return wholeWords(this.outsideUrls, text).flatMap((match) => {
      const tag = this.spellings.find((_, index) => match[index + 1] !== undefined)?.tag;
      return tag && (!tag.startsOnly || startsLine(text, match.index))
        ? [{ tag, start: match.index, end: match.index + match[0].length }]
        : [];
    });
  }
}

/** Whether no word precedes this offset on its line, or since the last comment opener. */
function startsLine(text: string, offset: number): boolean {
  const near = text.slice(Math.max(offset - MAX_MARGIN, 0), offset);
  const before = near.slice(near.lastIndexOf('\n') + 1);
  return MARGIN.test(before) || OPENERS.some((opener) => before.trimEnd().endsWith(opener));
}

function wholeWords(pattern: RegExp, text: string): RegExpExecArray[] {
  const isWord = (index: number): boolean => WORD_CHARACTER.test(text.charAt(index));
  const matches: RegExpExecArray[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const { index } = match;
    const end = pattern.lastIndex;
    // `me@todo.org` is an address.
    const isJoinedLeft = isWord(index - 1) && (isWord(index) || text[index] === '@');
    if (!isJoinedLeft && !(isWord(end - 1) && isWord(end))) matches.push(match);
  }
  return matches;
}

const CONTEXT = 30;

/** `context.TODO`, `Kind::BUG`, `a->XXX`, `$TODO` and `docs/TODO`, and after the tag `BUG()` and `TODO.md`. */
const CODE_BEFORE = /(?:[\w)\]]\.|\w::|\w->|[a-z]\/|\$)$/;
const CODE_AFTER = /^(?:\(\)|\.[a-z]{1,4}\b)/;
/** A colon, perhaps after an owner, marks a real tag even if code seems to precede it. */
const LABEL_END = /^(?:\([^()\n]*\))?:(?:\s|$)/;

/** The rest of `XXX-XXX-XXXX`, `(XXX) 555`, `10.0.XXX.1` or `XX XXX XXX`. */
const MASK_BEFORE = /(?:\bX+[-.,:/]|\w-|\d[.:/]|\b(?:XX|X{4,}|\d{3}) (?:XXX )*|\([X\d]{3}\) ?)$/;
const MASK_AFTER = /^(?:[-.,:/]X+\b|[-.]\d|@\w+\.\w|\) ?[X\d]{3}|(?: XXX)* (?:XX|X{4,})\b)/;

/** The tags in a text, except those that are part of a name, a path, a call or a placeholder. */
export function realTagsIn(text: string, finder: TagFinder): TagOccurrence[] {
  return finder.occurrencesIn(text).filter(({ start, end }) => {
    const written = text.slice(start, end);
    const isMask = /^X+$/i.test(written);
    if (!isMask && (start === 0 || text[start - 1] === ' ') && (text[end] === ' ' || text[end] === ':')) return true;
    const before = text.slice(Math.max(start - CONTEXT, 0), start);
    const after = text.slice(end, end + CONTEXT);
    if (written.startsWith('\\')) return !/[\w:.\\]$/.test(before) && !/^[\\}]/.test(after);
    if (isMask && (MASK_BEFORE.test(before) || MASK_AFTER.test(after))) return false;
    if (before.endsWith('`') && after.startsWith('`')) return false;
    return LABEL_END.test(after) || !(CODE_BEFORE.test(before) || CODE_AFTER.test(after));
  });
}
