// Languages with the comments of C.
import type { Syntax } from '../lexer';
import {
  CHARACTER,
  commentUntil,
  DOUBLE,
  ESCAPE,
  HASH,
  hereDocument,
  interpolation,
  line,
  LONG_DOUBLE,
  nested,
  NESTED_STARS,
  quoted,
  raw,
  regexLiteral,
  SINGLE,
  skip,
  SLASHES,
  STARS,
  TRIPLE_DOUBLE,
  TRIPLE_SINGLE,
} from '../tokens';

const SPLICED_SLASHES = commentUntil('//', /\n(?<!\\\n)/);
const DOLLAR_BRACE = [interpolation('${')];
const hashesOf = (opener: string): string => opener.replace(/[^#]/g, '');

export const C_LIKE: Syntax = [SLASHES, STARS, DOUBLE, SINGLE];

export const C: Syntax = [
  SPLICED_SLASHES,
  STARS,
  raw(/"(?<=\b(?:u8|[uUL])?R")[^\s()\\"]{0,16}\(/, (opener) => `)${opener.slice(1, -1)}"`),
  DOUBLE,
  // Not a digit separator, nor the apostrophe of a word in `#error` or `#if 0`.
  skip(/'(?:(?<!\w')|(?<=\b(?:u8|[uUL])'))(?:[^'\\\n]|\\[^]){1,12}'/),
];

export const CSHARP: Syntax = [
  SLASHES,
  STARS,
  raw(/"{3,20}/),
  quoted(/\$@"|@\$"/, { close: '"', multiline: true, escape: /""|\{\{/, holds: [interpolation('{')] }),
  quoted('@"', { close: '"', multiline: true, escape: '""' }),
  quoted('$"', { close: '"', escape: /\\.|\{\{/, holds: [interpolation('{')] }),
  DOUBLE,
  CHARACTER,
];

export const JAVA: Syntax = [SLASHES, STARS, TRIPLE_DOUBLE, DOUBLE, CHARACTER];

export const KOTLIN: Syntax = [
  SLASHES,
  NESTED_STARS,
  quoted('"""', { close: /"{3,9}/, multiline: true, escape: false, holds: DOLLAR_BRACE }),
  quoted('"', { holds: DOLLAR_BRACE }),
  quoted('`', { escape: false }),
  CHARACTER,
];

export const SCALA: Syntax = [
  SLASHES,
  NESTED_STARS,
  quoted('"""', { close: /"{3,9}/, multiline: true, escape: false }),
  quoted(/"(?<=\w")/, { close: '"', escape: /\\.|\$[$"]/, holds: DOLLAR_BRACE }),
  DOUBLE,
  CHARACTER,
];

export const GROOVY: Syntax = [
  SLASHES,
  STARS,
  TRIPLE_DOUBLE,
  TRIPLE_SINGLE,
  quoted('"', { holds: DOLLAR_BRACE }),
  SINGLE,
  raw('$/', '/$'),
  regexLiteral((lexer) => /[~=(,:]$/.test(lexer.codeBefore(1))),
];

export const DART: Syntax = [
  SLASHES,
  NESTED_STARS,
  raw(/\br(?:"""|'''|"|')/, (opener) => opener.slice(1)),
  ...['"""', "'''", '"', "'"].map((quote) => quoted(quote, { multiline: quote.length > 1, holds: DOLLAR_BRACE })),
];

export const SWIFT: Syntax = [
  SLASHES,
  NESTED_STARS,
  raw(/#{1,9}(?:"""|"|\/)/, (opener) => opener.replaceAll('#', '') + hashesOf(opener)),
  ...['"""', '"'].map((quote) =>
    quoted(quote, { multiline: quote.length > 1, escape: /\\[^(]/, holds: [interpolation('\\(', '()')] }),
  ),
];

export const GO: Syntax = [SLASHES, STARS, raw('`'), DOUBLE, CHARACTER];

export const RUST: Syntax = [
  SLASHES,
  NESTED_STARS,
  raw(/\b[bc]?r#{0,255}"/, (opener) => `"${hashesOf(opener)}`),
  LONG_DOUBLE,
  CHARACTER,
];

export const ZIG: Syntax = [SLASHES, raw('\\\\', '\n'), DOUBLE, CHARACTER];

export const D: Syntax = [SLASHES, STARS, nested('/+', '+/'), raw('`'), raw(/\br"/, '"'), LONG_DOUBLE, CHARACTER];

/** An apostrophe gives a number's base, or a cast. */
export const VERILOG: Syntax = [SLASHES, STARS, DOUBLE];

export const HCL: Syntax = [
  HASH,
  SLASHES,
  STARS,
  hereDocument(/<<-?[A-Za-z_]\w{0,80}/),
  quoted('"', { escape: /\\.|\$\$/, holds: DOLLAR_BRACE }),
];

/** `#` starts a comment on some processors, and a number or a directive on others. */
export const ASSEMBLY: Syntax = [SLASHES, STARS, line(/[#@](?<!\S.)(?=\s)/), line(/;(?<!\S;)/), DOUBLE, CHARACTER];

const BARE_URL = quoted(/\b(?:url|URL)\((?![ \t]{0,20}["'])/, { close: ')' });

export const CSS: Syntax = [STARS, BARE_URL, ESCAPE, DOUBLE, SINGLE];
export const SCSS: Syntax = [SLASHES, ...CSS];
