// The kinds of token that syntaxes are made of. What is never closed runs to the end of its line or of the text.
import { escapePattern } from '../../model/text/escaping';
import type { Lexer, Syntax, SyntaxToken } from './lexer';

/** A string is matched literally. */
type Pattern = string | RegExp;
/** A function makes the closer from the opener. */
type Closer = string | ((opener: string) => string);

const sourceOf = (pattern: Pattern): string => (typeof pattern === 'string' ? escapePattern(pattern) : pattern.source);
const closerOf = (close: Closer, opener: string): string => (typeof close === 'string' ? close : close(opener));
const anyOf = (...patterns: Pattern[]): RegExp => new RegExp(patterns.map(sourceOf).join('|'), 'gm');

export function token(open: Pattern, read: SyntaxToken['read']): SyntaxToken {
  return { open: new RegExp(sourceOf(open)), read };
}

/** Text that only looks like an opener, or a literal that one pattern covers. */
export function skip(open: Pattern): SyntaxToken {
  return token(open, () => undefined);
}

/** A syntax that looks at the whole text first. `read` must switch to another, or move to the end. */
export function wholeText(read: (lexer: Lexer) => void): Syntax {
  return [token(/^(?<![^])/, read)];
}

export const ESCAPE = skip(/\\[^]/);

export function line(open: Pattern): SyntaxToken {
  return token(open, (lexer) => lexer.comment(lexer.next('\n')));
}

/** A comment that ends before a pattern. */
export function commentUntil(open: Pattern, end: RegExp): SyntaxToken {
  const ends = anyOf(end);
  return token(open, (lexer) => lexer.comment(lexer.find(ends)?.index ?? lexer.text.length));
}

export function block(open: Pattern, close: Closer): SyntaxToken {
  return token(open, (lexer, opener) => {
    const closer = closerOf(close, opener);
    lexer.comment(lexer.next(closer), closer.length);
  });
}

export function nested(open: Pattern, close: string): SyntaxToken {
  const marks = anyOf(close, open);
  return token(open, (lexer) => {
    let depth = 1;
    let mark = lexer.find(marks);
    while (mark && (depth += mark[0] === close ? -1 : 1) > 0) mark = lexer.find(marks, marks.lastIndex);
    lexer.comment(mark?.index ?? lexer.text.length, close.length);
  });
}

/** A literal with no escapes, over any number of lines. */
export function raw(open: Pattern, close: Closer = (opener) => opener): SyntaxToken {
  return token(open, (lexer, opener) => {
    const closer = closerOf(close, opener);
    lexer.at = lexer.next(closer) + closer.length;
  });
}

interface Quoting {
  /** Default: the opener, which must then be a string. */
  readonly close?: Pattern;
  readonly multiline?: boolean;
  /** What to skip inside the literal. Default: a backslash and the character after it. */
  readonly escape?: Pattern | false;
  /** Tokens that count inside, such as an interpolation. */
  readonly holds?: Syntax;
}

export function quoted(
  open: Pattern,
  { close = open, multiline, escape = ESCAPE.open, holds = [] }: Quoting = {},
): SyntaxToken {
  const inside = [...(escape ? [skip(escape)] : []), ...holds, leave(multiline ? close : anyOf(close, '\n'))];
  return enter(open, () => inside);
}

export function enter(open: Pattern, syntax: () => Syntax): SyntaxToken {
  return token(open, (lexer) => lexer.enter(syntax()));
}

export function leave(close: Pattern): SyntaxToken {
  return token(close, (lexer) => lexer.leave());
}

/** Code up to the matching bracket: in the language around the literal, unless another is given. */
export function interpolation(open: Pattern, brackets: '{}' | '()' = '{}', language?: Syntax): SyntaxToken {
  const insides = new WeakMap<Syntax, Syntax>();
  const insideOf = (code: Syntax): Syntax => {
    const inside: Syntax = insides.get(code) ?? [
      ...code,
      enter(brackets.charAt(0), () => inside),
      leave(brackets.charAt(1)),
    ];
    insides.set(code, inside);
    return inside;
  };
  return token(open, (lexer) => lexer.enter(insideOf(language ?? lexer.language), language));
}

const PARTNERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };

export function partnerOf(delimiter: string): string {
  return PARTNERS[delimiter] ?? delimiter;
}

/** In a regular expression that ignores white space, as with the flag `x`. */
export const PATTERN_COMMENT = line(/#(?<=\s#)(?!\{)/);

/** A literal whose opener ends with a delimiter of the author's choice, as `%w(a b)`. `s/a/b/` has two parts. */
export function delimited(open: RegExp, parts: 1 | 2 = 1): SyntaxToken {
  return token(open, (lexer, opener) => {
    const delimiter = opener.slice(-1);
    const start = lexer.at;
    passDelimited(lexer, delimiter);
    const firstPartEnd = lexer.at - 1;
    if (parts === 2) {
      if (delimiter in PARTNERS) lexer.at = (lexer.find(/\S/g)?.index ?? lexer.text.length) + 1;
      passDelimited(lexer, lexer.text.charAt(lexer.at - 1));
    }
    if (!passFlags(lexer).includes('x')) return;
    const end = lexer.at;
    lexer.at = start;
    lexer.embed([PATTERN_COMMENT], firstPartEnd);
    lexer.at = end;
  });
}

/** Skips the flags, so that the `s,` of `/a/s, b` is not taken for a substitution. */
function passFlags(lexer: Lexer): string {
  const flags = lexer.find(/[a-z]+/y)?.[0] ?? '';
  lexer.at += flags.length;
  return flags;
}

function passDelimited(lexer: Lexer, delimiter: string): void {
  const partner = partnerOf(delimiter);
  for (let depth = 1; depth > 0 && lexer.at < lexer.text.length;) {
    const character = lexer.text[lexer.at++];
    if (character === partner) depth--;
    else if (character === delimiter) depth++;
    else if (character === '\\') lexer.at++;
  }
}

/** The opener ends with the closing name, which may be quoted. If no such line follows, the opener is an operator. */
export function hereDocument(open: RegExp): SyntaxToken {
  return token(open, (lexer, opener) => {
    if (!lexer.mayGuess) return;
    const { text, body } = lexer;
    const name = /(["'`])(.+)\1$/.exec(opener)?.[2]?.trim() ?? /[\w=!][\w.!-]*$/.exec(opener)?.[0] ?? opener;
    const start = body?.start ?? lexer.next('\n');
    for (let from = body?.end ?? start; from < text.length;) {
      const end = lexer.next('\n', from + 1);
      const content = text.slice(from + 1, end).trim();
      if (content.startsWith(name) && /^(?:$|[;,)\]])/.test(content.slice(name.length))) {
        lexer.body = { start, end: text.indexOf(name, from) + name.length };
        return;
      }
      from = end;
    }
    lexer.guessedWrong(text.length);
  });
}

const REGEX_MARKS = /\\.|[[\]/\n]/g;

/** `/…/` on one line, where the language expects a value and so cannot mean a division. */
export function regexLiteral(expectsValue: (lexer: Lexer) => boolean): SyntaxToken {
  return token('/', (lexer) => {
    if (!lexer.mayGuess || !expectsValue(lexer)) return;
    let isInClass = false;
    let mark = lexer.find(REGEX_MARKS);
    for (; mark && mark[0] !== '\n'; mark = lexer.find(REGEX_MARKS, REGEX_MARKS.lastIndex)) {
      if (mark[0] === '[' || mark[0] === ']') isInClass = mark[0] === '[';
      if (mark[0] !== '/' || isInClass) continue;
      lexer.at = mark.index + 1;
      passFlags(lexer);
      return;
    }
    lexer.guessedWrong(mark?.index ?? lexer.text.length);
  });
}

export const SLASHES = line('//');
export const STARS = block('/*', '*/');
export const NESTED_STARS = nested('/*', '*/');
export const HASH = line('#');
/** Where `a#b` is a word. */
export const SPACED_HASH = line(/#(?<!\S#)/);
export const DOUBLE = quoted('"');
export const SINGLE = quoted("'");
export const LONG_DOUBLE = quoted('"', { multiline: true });
export const LONG_SINGLE = quoted("'", { multiline: true });
/** For languages that double a quote to escape it, which reads the same as two literals. */
export const PLAIN_DOUBLE = quoted('"', { escape: false });
export const PLAIN_SINGLE = quoted("'", { escape: false });
export const TRIPLE_DOUBLE = quoted('"""', { multiline: true });
export const TRIPLE_SINGLE = quoted("'''", { multiline: true });
/** One character in apostrophes. Any other apostrophe is a lifetime, a prime or a digit separator. */
export const CHARACTER = skip(/'(?:[^'\\\n]|[\ud800-\udbff][^]|\\.[^'\n]{0,9})'/);
