/** A comment's place in a text, as offsets. */
export interface Comment {
  readonly start: number;
  readonly end: number;
  /** Without the opener and the closer. */
  readonly textStart: number;
  readonly textEnd: number;
}

/** Something that is not plain code: a comment, a literal, or a way into or out of another syntax. */
export interface SyntaxToken {
  /** Has no capturing groups. `^` and `$` match at every line. */
  readonly open: RegExp;
  /** Called with the lexer just past the opener. Doing nothing skips the opener. */
  readonly read: (lexer: Lexer, opener: string) => void;
}

/** If several tokens open at one offset, the first in the list wins. */
export type Syntax = readonly SyntaxToken[];

/**
 * The comments of a text with `\n` for its line ends, in order.
 * @param upTo comments that start after this offset are not looked for.
 */
export function commentsIn(text: string, syntax: Syntax, upTo = text.length): Comment[] {
  return new Lexer(text, syntax, upTo).run();
}

/** The text with spaces in place of these comments. */
export function blanked(text: string, comments: readonly Comment[]): string {
  const parts = comments.map(
    ({ start, end }, index) =>
      text.slice(comments[index - 1]?.end ?? 0, start) + text.slice(start, end).replace(/[^\n]/g, ' '),
  );
  return parts.join('') + text.slice(comments.at(-1)?.end ?? 0);
}

interface Frame {
  readonly syntax: Syntax;
  readonly openers: RegExp;
  /** The syntax of the code inside an interpolation. */
  readonly language: Syntax;
}

/** Past this, brackets are no longer counted, so that they cannot fill the memory. */
const MAX_DEPTH = 10_000;

/** Jumps from one opener to the next, and lets its token say how far to go. */
export class Lexer {
  readonly comments: Comment[] = [];
  /** Where the current opener starts. */
  start = 0;
  /** Where the search for the next opener starts. */
  at = 0;
  /** Lines to jump over once the current line has ended: the body of a here-document. */
  body: { readonly start: number; readonly end: number } | undefined;

  private frame: Frame;
  private readonly outer: Frame[] = [];
  /** How many more characters failed look-aheads may read. This keeps lexing linear on any input. */
  private lookAheadBudget: number;

  constructor(
    readonly text: string,
    syntax: Syntax,
    readonly upTo: number,
  ) {
    this.frame = { syntax, openers: openersOf(syntax), language: syntax };
    this.lookAheadBudget = 8 * text.length + 1000;
  }

  get language(): Syntax {
    return this.frame.language;
  }

  run(): Comment[] {
    while (this.at <= this.upTo) {
      const match = this.find(this.frame.openers);
      if (!match || match.index > this.upTo) break;
      if (this.body && match.index >= this.body.start) {
        this.at = Math.max(this.at, this.body.end);
        this.body = undefined;
        continue;
      }
      let group = 1;
      while (group < match.length && match[group] === undefined) group++;
      this.start = match.index;
      this.at = match.index + match[0].length;
      const { frame } = this;
      frame.syntax[group - 1]?.read(this, match[0]);
      // An empty opener may hand its place to another syntax.
      if (frame === this.frame) this.at = Math.max(this.at, match.index + 1);
    }
    return this.comments;
  }

  /** Runs a global or sticky pattern. */
  find(pattern: RegExp, from = this.at): RegExpExecArray | null {
    pattern.lastIndex = from;
    return pattern.exec(this.text);
  }

  /** Where a string is next found, or else the end of the text. */
  next(string: string, from = this.at): number {
    const index = this.text.indexOf(string, from);
    return index < 0 ? this.text.length : index;
  }

  /** Records a comment from the current opener, and moves past it. */
  comment(textEnd: number, closerLength = 0): void {
    const end = Math.min(textEnd + closerLength, this.text.length);
    this.comments.push({ start: this.start, end, textStart: this.at, textEnd });
    this.at = end;
  }

  enter(syntax: Syntax, language = this.language): void {
    if (this.outer.length < MAX_DEPTH) this.outer.push(this.frame);
    this.frame = { syntax, openers: openersOf(syntax), language };
  }

  leave(): void {
    this.frame = this.outer.pop() ?? this.frame;
  }

  /** Replaces the current syntax. A later `leave` returns to the same outer syntax. */
  become(syntax: Syntax): void {
    this.leave();
    this.enter(syntax);
  }

  /** Switches to another language for the rest of the text. */
  switchTo(syntax: Syntax): void {
    this.frame = { syntax, openers: openersOf(syntax), language: syntax };
  }

  /** Reads the text up to `end` as another language, which cannot run past it. */
  embed(syntax: Syntax, end: number): void {
    const { at } = this;
    for (const inner of commentsIn(this.text.slice(at, end), syntax, this.upTo - at)) {
      const { start, textStart, textEnd } = inner;
      this.comments.push({ start: start + at, end: inner.end + at, textStart: textStart + at, textEnd: textEnd + at });
    }
    this.at = end;
  }

  /** Whether a token may still read ahead to find out what it is. */
  get mayGuess(): boolean {
    return this.lookAheadBudget > 0;
  }

  guessedWrong(readUpTo: number): void {
    this.lookAheadBudget -= readUpTo - this.start;
  }

  /** The last characters before the current opener, skipping white space and comments. */
  codeBefore(length: number): string {
    let end = this.start;
    for (let index = this.comments.length - 1; ; index--) {
      const comment = this.comments[index];
      while (end > (comment?.end ?? 0) && this.text.charCodeAt(end - 1) <= 0x20) end--;
      if (comment?.end !== end) return this.text.slice(Math.max(end - length, 0), end);
      end = comment.start;
    }
  }
}

const compiled = new WeakMap<Syntax, RegExp>();

function openersOf(syntax: Syntax): RegExp {
  let openers = compiled.get(syntax);
  if (!openers) {
    openers = new RegExp(syntax.map(({ open }) => `(${open.source})`).join('|') || '[]', 'gm');
    compiled.set(syntax, openers);
  }
  return openers;
}
