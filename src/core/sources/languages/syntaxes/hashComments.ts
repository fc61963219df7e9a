// Languages whose comments start with `#`.
import type { Lexer, Syntax, SyntaxToken } from '../lexer';
import {
  block,
  CHARACTER,
  commentUntil,
  delimited,
  DOUBLE,
  ESCAPE,
  HASH,
  hereDocument,
  interpolation,
  line,
  LONG_DOUBLE,
  LONG_SINGLE,
  nested,
  partnerOf,
  PATTERN_COMMENT,
  PLAIN_SINGLE,
  quoted,
  raw,
  regexLiteral,
  SINGLE,
  skip,
  SPACED_HASH,
  STARS,
  token,
  TRIPLE_DOUBLE,
  TRIPLE_SINGLE,
} from '../tokens';

const HASH_BRACE = [interpolation('#{')];
const INTERPOLATED = quoted('"', { multiline: true, holds: HASH_BRACE });
const NO_MORE_CODE = token(/^__(?:END|DATA)__$/, (lexer) => (lexer.at = lexer.text.length));

/** After an operator or a keyword, or as in `split /,/`, with a space before the slash and none after. */
function expectsValue(lexer: Lexer): boolean {
  const before = lexer.codeBefore(40);
  if (/(?:^|[~=(,!&|?{[;]|[^:]:| \+|\b(?:if|elsif|unless|when|while|until|and|or|not|split|return))$/.test(before))
    return true;
  const around = lexer.text.slice(lexer.start - 1, lexer.start + 2);
  return /^\s\/[^\s=]/.test(around) && /(?<![$@\w])[a-z_]\w*$/.test(before);
}

/** A slash that cannot be a division, so its regular expression may span lines. */
const SURE_REGEX = /\/(?<=[~=(,]\s{0,40}\/)/;

export const PYTHON: Syntax = [HASH, TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE];

export const RUBY: Syntax = [
  HASH,
  block(/^=begin\b/, '\n=end'),
  NO_MORE_CODE,
  skip(/\$["'`/]|\?(?<![^\s(,[]\?)\\?["'`#/](?!\w)|(?:def |\.)`/),
  hereDocument(/<<[-~]?(?:[A-Za-z_]\w{0,80}|"[^"\n]{1,80}"|'[^'\n]{1,80}')/),
  delimited(/%(?<![\w)\]}]%)(?:[qQwWiIrsx][^\w\s]|[([{<|!/])/),
  INTERPOLATED,
  LONG_SINGLE,
  quoted('`', { multiline: true, holds: HASH_BRACE }),
  quoted(new RegExp(`${SURE_REGEX.source}(?=[^/\\n]*$)`), {
    close: '/',
    multiline: true,
    holds: [...HASH_BRACE, PATTERN_COMMENT],
  }),
  quoted(SURE_REGEX, { close: '/', multiline: true, holds: HASH_BRACE }),
  regexLiteral(expectsValue),
];

/** An operator such as `qw`, unless the word is a name, with nearly any mark for its delimiter. */
function quoteLike(operators: string, parts: 1 | 2): SyntaxToken {
  const notName = String.raw`\b(?<![$@%*#\\-]|(?<!&)&|->|::|sub )`;
  const delimiter = String.raw`\s{1,40}[([{/"'|!]|(?!=>|::)[^\w\s)\]}>]`;
  return delimited(new RegExp(`${notName}(?:${operators})(?:${delimiter})`), parts);
}

const POD = block(/^=(?!cut\b)[a-z]/, '\n=cut');
const ONLY_POD: Syntax = [POD];

export const PERL: Syntax = [
  HASH,
  POD,
  token(NO_MORE_CODE.open, (lexer) => lexer.switchTo(ONLY_POD)),
  raw(/^format(?: \w{1,80})? ?=$/, '\n.\n'),
  // Variables such as `$"` and `*"`, and the old spelling of `$a::b`.
  skip(/\$[$#"'`/]|\*(?<=[=\\] ?\*)["'`/#]|'(?<=[$@&]\w{1,40}')(?=[A-Za-z])/),
  hereDocument(/<<~?(?:\\?[A-Za-z_]\w{0,80}| ?"[^"\n]{1,80}"| ?'[^'\n]{1,80}')/),
  quoteLike('q[qwrx]?|m', 1),
  quoteLike('s|tr|y', 2),
  LONG_DOUBLE,
  LONG_SINGLE,
  quoted('`', { multiline: true }),
  delimited(SURE_REGEX),
  regexLiteral(expectsValue),
];

export const POWERSHELL: Syntax = [
  block('<#', '#>'),
  line(/#(?<![\w$-]#)/),
  skip(/`[^]/),
  raw(/@["']$/, (opener) => `\n${opener.charAt(1)}@`),
  raw("'"),
  quoted('"', { multiline: true, escape: /`[^]/, holds: [interpolation('$(', '()')] }),
];

export const R: Syntax = [
  HASH,
  raw(/\b[rR]["']-{0,20}[([{]/, (opener) => partnerOf(opener.slice(-1)) + opener.slice(2, -1) + opener.charAt(1)),
  LONG_DOUBLE,
  LONG_SINGLE,
  quoted('`'),
];

export const JULIA: Syntax = [nested('#=', '=#'), HASH, TRIPLE_DOUBLE, LONG_DOUBLE, CHARACTER];

export const NIM: Syntax = [
  nested(/#?#\[/, ']#'),
  HASH,
  raw('"""'),
  quoted(/"(?<=\w")/, { close: '"', escape: '""' }),
  DOUBLE,
  CHARACTER,
];

export const ELIXIR: Syntax = [
  HASH,
  skip(/\?(?<!\w\?)\\?./),
  raw(/~[a-zA-Z](?:"""|''')/, (opener) => opener.slice(2)),
  delimited(/~[a-zA-Z][([{</|"']/),
  TRIPLE_DOUBLE,
  TRIPLE_SINGLE,
  INTERPOLATED,
  LONG_SINGLE,
];

export const COFFEESCRIPT: Syntax = [
  block(/###(?<!####)(?!#)/, '###'),
  HASH,
  TRIPLE_DOUBLE,
  TRIPLE_SINGLE,
  INTERPOLATED,
  LONG_SINGLE,
  quoted('///', { multiline: true, holds: [PATTERN_COMMENT] }),
  regexLiteral(expectsValue),
];

export const NIX: Syntax = [
  HASH,
  STARS,
  quoted("''", { multiline: true, escape: /''['$\\]/, holds: [interpolation('${')] }),
  quoted('"', { multiline: true, holds: [interpolation('${')] }),
];

export const CMAKE: Syntax = [
  block(/#\[={0,20}\[/, (opener) => opener.slice(1).replaceAll('[', ']')),
  HASH,
  raw(/\[={0,20}\[/, (opener) => opener.replaceAll('[', ']')),
  ESCAPE,
  LONG_DOUBLE,
];

/** Quotes mean nothing to make, but do to the shell that runs a recipe. */
export const MAKEFILE: Syntax = [commentUntil(/#(?<!\$#)/, /\n(?<!\\\n)/), ESCAPE, DOUBLE, PLAIN_SINGLE];

export const TOML: Syntax = [HASH, TRIPLE_DOUBLE, raw("'''"), DOUBLE, PLAIN_SINGLE];
export const GRAPHQL: Syntax = [HASH, TRIPLE_DOUBLE, DOUBLE];
export const TCL: Syntax = [line(/#(?<=(?:^|;)[ \t]*#)/), ESCAPE, DOUBLE];

/** For settings files, where an apostrophe is mostly part of a word. */
export const HASH_LIKE: Syntax = [SPACED_HASH, DOUBLE, quoted(/'(?<!\w')/, { close: "'" })];
export const INI: Syntax = [line(/;(?<!\S;)/), ...HASH_LIKE];
export const PROPERTIES: Syntax = [line(/^[ \t]*[#!;]/)];
/** `.conf` names no one format. A path such as `/etc/*` or `a//b` opens nothing. */
export const CONF: Syntax = [
  ...PROPERTIES,
  line(/#(?<=[;{}]#)|\/\/(?<![^\s;]\/\/)|;(?<=\s;)(?=[ \t])|^[ \t]*-- /),
  block(/\/\*(?<=(?:^|[;{}])[ \t]{0,80}\/\*)(?=[\s*A-Z])/, '*/'),
  ...HASH_LIKE,
];
export const HASH_LINES: Syntax = [line(/^[ \t]*#/)];
