// Tells a message that changed with the machine, the locale or the tool's version from one about something else.

/** A baseline stores only this much of a message. */
export const MAX_MESSAGE_LENGTH = 200;
const MAX_COMPARED_LENGTH = 4000;

const QUOTES = '\'"`‘’“”„«»「」';
const PATH_START = String.raw`(?:file:/|[a-z]:[\\/]|~?[\\/](?=\S)|[^\s${QUOTES}]{0,200}node_modules[\\/])`;
const IN_PATH = String.raw`(?:[^${QUOTES}]|\b'\b)`;
/** A path in quotes ends with them. Any other ends at the first space after its last separator. */
const PATH = new RegExp(
  String.raw`(?<=(?<!\w)[${QUOTES}])${PATH_START}${IN_PATH}*|(?<![^\s([<=,])${PATH_START}(?:${IN_PATH}*[\\/])?[^\s${QUOTES}]*`,
  'gi',
);
const QUOTED = /(?<!\w)(['"`])(.*?)(?:\1(?!\w)|$)|[‘“„«「](.*?)(?:[’”“»」]|$)/g;
const SUGGESTION = /\b(?:d(?:id|o) you mean|perhaps you meant|maybe(?= ['"`])).*/i;
/** TypeScript leaves out the middle of a long type, so the names that show depend on their order. */
const ELISION = /\.\.\. \d+ more \.\.\./;

export function withoutPaths(text: string): string {
  return text.replace(PATH, '');
}

/** Whether a stored message lacks the end of its first line, which is the part that a fingerprint is made from. */
export function isCutShort(stored: string): boolean {
  return stored.length >= MAX_MESSAGE_LENGTH && !stored.includes('\n');
}

type Words = ReadonlySet<string>;

/** The words of a message, without paths, numbers and suggestions. */
export interface MessageParts {
  /** The words that are neither quoted nor on the problem's line. */
  readonly wording: Words;
  /** All the others. */
  readonly names: Words;
  readonly onLine: Words;
  readonly quotedOnLine: Words;
  readonly isCut: boolean;
}

export function partsOf(message: string, line: string, isCut = false): MessageParts {
  const headline = message.slice(0, MAX_COMPARED_LENGTH).replace(/\n.*/s, '');
  const text = withoutPaths(isCut ? headline.replace(/[\p{L}\d_$]+$/u, '') : headline).replace(SUGGESTION, '');
  const quoted = [...text.matchAll(QUOTED)].flatMap(([, , plain, curly]) => {
    const inside = plain ?? curly ?? '';
    return /[\p{L}\d]/u.test(inside) ? wordsOf(inside) : inside.trim() || [];
  });
  const unquoted = wordsOf(text.replace(QUOTED, ' '));
  const lineWords = new Set(wordsOf(line.slice(0, MAX_COMPARED_LENGTH)));
  const onLine = [...quoted, ...unquoted].filter((word) => lineWords.has(word));
  return {
    wording: new Set(unquoted.filter((word) => !lineWords.has(word))),
    names: new Set(ELISION.test(text) ? [] : [...quoted, ...onLine]),
    onLine: new Set(onLine),
    quotedOnLine: new Set(quoted.filter((word) => lineWords.has(word))),
    isCut,
  };
}

/** From the best evidence to the weakest. */
export const LIKENESSES = ['sameWording', 'sameNames', 'reworded'] as const;
export type Likeness = (typeof LIKENESSES)[number];

/** Compares two messages of one rule on one line. Undefined if each names something that the other does not. */
export function likenessOf(recorded: MessageParts, today: MessageParts): Likeness | undefined {
  if (isSubset(recorded.wording, today.wording) && (recorded.isCut || recorded.wording.size === today.wording.size))
    return areNested(recorded.names, today.names) ? 'sameWording' : undefined;
  if (!areNested(recorded.quotedOnLine, today.quotedOnLine)) return undefined;
  return isSubset(recorded.onLine, today.onLine) ? 'sameNames' : 'reworded';
}

function wordsOf(text: string): string[] {
  return text.replace(/\d+/g, '').match(/[\p{L}_$]+/gu) ?? [];
}

function areNested(a: Words, b: Words): boolean {
  return isSubset(a, b) || isSubset(b, a);
}

function isSubset(some: Words, all: Words): boolean {
  return some.size <= all.size && [...some].every((word) => all.has(word));
}
