// One syntax for all dialects, since a file does not say which it is in.
import type { Lexer, Syntax } from '../lexer';
import { line, partnerOf, PLAIN_DOUBLE, quoted, raw, skip, STARS, token } from '../tokens';

/** T-SQL's `[it's]`, but not the array `['a]']`. */
const BRACKETED_NAME = /\[(?:[^\]'\n]|'(?<=\w')){1,128}\]/;
const APOSTROPHES = new RegExp(
  String.raw`--.*|/\*[^]{0,2000}?\*/|"[^"'\n]*'\w[^"'\n]*"|${BRACKETED_NAME.source}|'`,
  'g',
);
const WORD = /(?!(?:and|or|as|then|else|end|from|where)\s)\w/iy;
const CLOSING_APOSTROPHE = /(?<![\s(,=<>|+[]|\b[NEX])'(?!\w)|'[,;)][^'\n]*$/imy;

/** `\'` ends a standard string, but not MySQL's. Assume an escape if the next apostrophe looks like a closer. */
function isEscapedQuote(lexer: Lexer): boolean {
  if (lexer.find(WORD)) return true;
  if (!lexer.mayGuess) return false;
  let next = lexer.find(APOSTROPHES);
  while (next && next[0] !== "'") next = lexer.find(APOSTROPHES, APOSTROPHES.lastIndex);
  lexer.guessedWrong(next?.index ?? lexer.text.length);
  return next !== null && lexer.find(CLOSING_APOSTROPHE, next.index) !== null;
}

const STRING = quoted("'", {
  multiline: true,
  escape: /\\\\|''/,
  holds: [
    token("\\'", (lexer) => {
      if (!isEscapedQuote(lexer)) lexer.leave();
    }),
  ],
});

const PLAIN_SQL: Syntax = [
  line('--'),
  STARS,
  // MySQL's comment, but not the table `#a`, nor the operators of `a # 1` and `a #> b`.
  line(/#(?<=^[ \t]{0,80}#)(?=[\s#])|#(?<=[\s,]#)(?=[ \t]+[A-Za-z])/),
  token('#', (lexer) => {
    if (['', ';'].includes(lexer.codeBefore(1))) lexer.comment(lexer.next('\n'));
  }),
  raw(/\b[nN]?[qQ]'[^\s']/, (opener) => `${partnerOf(opener.slice(-1))}'`),
  quoted(/\b[eE]'/, { close: "'", multiline: true, escape: /\\[^]|''/ }),
  STRING,
  PLAIN_DOUBLE,
  quoted('`'),
  skip(BRACKETED_NAME),
];

/** Text between `$$` is nearly always a function body, so it is lexed for comments, up to the closing `$$`. */
function withDollarQuotes(inside: Syntax): Syntax {
  const body = token(/\$(?<![\w$]\$)(?:[A-Za-z_]\w{0,62})?\$/, (lexer, tag) => {
    lexer.embed(inside, lexer.next(tag));
    lexer.at += tag.length;
  });
  return [...PLAIN_SQL, body];
}

export const SQL = withDollarQuotes(withDollarQuotes(PLAIN_SQL));
