import type { Lexer, Syntax } from '../lexer';
import {
  DOUBLE,
  enter,
  interpolation,
  leave,
  quoted,
  raw,
  regexLiteral,
  SINGLE,
  skip,
  SLASHES,
  STARS,
  token,
} from '../tokens';

const KEYWORD = /(?<![\w$.#])(?:return|typeof|instanceof|in|of|void|delete|throw|case|default|do|else|yield|await)$/;
const CONDITION = /\b(?:if|while|for) ?\((?:[^()]|\([^()]*\))*\)$/;

/** Whether the opener stands where a value would, judged by what comes before it. */
function expectsValue(lexer: Lexer): boolean {
  const before = lexer.codeBefore(12);
  if (before.endsWith(')')) return CONDITION.test(lexer.codeBefore(200));
  if (/(?:\+\+|--|[\w)\]]!)$/.test(before)) return false;
  return /(?:^|[-+*%&|^~!?:;,=<>([{}]|\.\.\.)$/.test(before) || KEYWORD.test(before);
}

const COMMENTS_AND_STRINGS: Syntax = [
  SLASHES,
  STARS,
  DOUBLE,
  SINGLE,
  quoted('`', { multiline: true, holds: [interpolation('${')] }),
];

export const TYPESCRIPT: Syntax = [...COMMENTS_AND_STRINGS, regexLiteral(expectsValue)];

const EXPRESSION = interpolation('{');

/** As in `<List<Item> />`. */
const TYPE_ARGUMENTS: Syntax = [...COMMENTS_AND_STRINGS, skip('=>'), enter('<', () => TYPE_ARGUMENTS), leave('>')];

const TAG: Syntax = [
  SLASHES,
  STARS,
  raw(/["']/),
  EXPRESSION,
  enter('=<', () => TAG),
  enter('<', () => TYPE_ARGUMENTS),
  leave('/>'),
  token('>', (lexer) => lexer.become(CHILDREN)),
];

const CHILDREN: Syntax = [EXPRESSION, leave('</'), enter('<', () => TAG)];

/** `<T,>`, `<T extends U>` and `<T>(` begin a generic function, unless that `T` is closed nearby. */
function startsElement(lexer: Lexer): boolean {
  if (!expectsValue(lexer)) return false;
  const generic = lexer.find(/(?:const )?(\w{1,80})(?: ?[,=]|: |\s{1,80}extends\s|> ?\()/y);
  return !generic || lexer.text.slice(lexer.at, lexer.at + 1000).includes(`</${generic[1]}>`);
}

/** With JSX, whose text holds no comments or strings. */
export const JAVASCRIPT: Syntax = [
  ...TYPESCRIPT,
  token(/<(?<!<<)(?=[A-Za-z_$>])/, (lexer) => {
    if (startsElement(lexer)) lexer.enter(TAG);
  }),
];
