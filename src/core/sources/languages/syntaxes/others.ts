// Languages whose comments are neither those of C nor `#`.
import type { Syntax } from '../lexer';
import {
  block,
  CHARACTER,
  commentUntil,
  DOUBLE,
  ESCAPE,
  line,
  LONG_DOUBLE,
  nested,
  PLAIN_DOUBLE,
  PLAIN_SINGLE,
  quoted,
  raw,
  SINGLE,
  skip,
  SLASHES,
  STARS,
} from '../tokens';

const DASHES = line('--');
const SEMICOLON = line(';');
const ML_COMMENT = nested(/\(\*(?!\))/, '*)');
/** The apostrophe of `x'` is part of the name. */
const PRIME = skip(/'(?<=\w')'*/);
const longBracketOf = (opener: string): string => opener.replaceAll('-', '').replaceAll('[', ']');

export const LUA: Syntax = [
  block(/--\[={0,20}\[/, longBracketOf),
  DASHES,
  raw(/\[={0,20}\[/, longBracketOf),
  DOUBLE,
  SINGLE,
];

export const HASKELL: Syntax = [
  nested('{-', '-}'),
  line(/--(?<![-!#$%&*+./<=>?@\\^|~:]--)-*(?![-!#$%&*+./<=>?@\\^~:])/),
  raw('"""'),
  DOUBLE,
  PRIME,
  CHARACTER,
];

export const OCAML: Syntax = [
  ML_COMMENT,
  raw(/\{[a-z_]{0,20}\|/, (opener) => `|${opener.slice(1, -1)}}`),
  LONG_DOUBLE,
  PRIME,
  CHARACTER,
];

export const FSHARP: Syntax = [
  ML_COMMENT,
  SLASHES,
  raw('"""'),
  quoted('@"', { close: '"', multiline: true, escape: '""' }),
  LONG_DOUBLE,
  PRIME,
  CHARACTER,
];

export const PASCAL: Syntax = [SLASHES, block('(*', '*)'), block(/\{(?!\$)/, '}'), PLAIN_SINGLE];
export const ADA: Syntax = [DASHES, STARS, PLAIN_DOUBLE, skip(/'.'/)];
export const LISP: Syntax = [SEMICOLON, nested('#|', '|#'), ESCAPE, skip(/\?(?<![^\s(]\?)"/), LONG_DOUBLE];
export const CLOJURE: Syntax = [SEMICOLON, ESCAPE, LONG_DOUBLE];
export const ERLANG: Syntax = [line('%'), skip(/\$\\?./), raw('"""'), LONG_DOUBLE, SINGLE];
export const TEX: Syntax = [line('%'), raw('\\begin{verbatim}', '\\end{verbatim}'), ESCAPE];

/** After a value, an apostrophe transposes it. */
export const MATLAB: Syntax = [
  block(/%\{[ \t]*$/, '%}'),
  line('%'),
  PLAIN_DOUBLE,
  quoted(/'(?<![\w)\]}.']')/, { close: "'", escape: "''" }),
];

export const FORTRAN: Syntax = [line('!'), PLAIN_DOUBLE, PLAIN_SINGLE];
export const FIXED_FORTRAN: Syntax = [line(/^[cC*]/), ...FORTRAN];
export const COBOL: Syntax = [line(/^[ \d]{6}[*/]|\*>/), PLAIN_DOUBLE, PLAIN_SINGLE];
export const BASIC: Syntax = [line(/'|\b(?:REM|[Rr]em)\b/), PLAIN_DOUBLE];
export const BATCH: Syntax = [line(/(?:^|&)[ \t]*@?(?:(?:REM|[Rr]em)\b|::)/)];
export const VIM: Syntax = [line(/^[ \t]*"|"(?<=\s")(?=[^"\n]*$)/), DOUBLE, PLAIN_SINGLE];
export const NASM: Syntax = [SEMICOLON, STARS, line(/#(?<!\S#)(?=\s)/), DOUBLE, CHARACTER];
export const PUG: Syntax = [line(/^[ \t]*\/\/-?/), block('<!--', '-->')];

/** A comment or a directive, with the indented lines under it. */
export const RESTRUCTURED_TEXT: Syntax = [commentUntil(/^\.\. (?![\w:-]{1,40}::|[_[|])/, /\n(?=\S)/)];

/** For an unknown language: the commonest comment forms, and lines that start with a word in capitals. */
export const FALLBACK: Syntax = [
  block('<!--', '-->'),
  block(/\/\*(?<!\S\/\*)/, '*/'),
  block(/\(\*(?=\s)/, '*)'),
  line(/(?:\/\/|#|--|;|%)(?<![^\s/#;%-].)(?<!:\/\/)/),
  line(/^[ \t]*(?:[-*+] |\d{1,9}[.)] )?(?=[A-Z]{2,40}(?:[:(]|$| [^=]))/),
  skip(/"[^"\n]{0,500}"/),
];
