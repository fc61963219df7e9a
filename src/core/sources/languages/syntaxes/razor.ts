// HTML with blocks of C#, which hold HTML in turn.
import type { Syntax } from '../lexer';
import { block, enter, interpolation, leave, line, raw, skip, token } from '../tokens';
import { CSHARP } from './cFamily';
import { attributes, html, NOT_MARKUP } from './markup';

const COMMENT = block('@*', '*@');

const TRANSITIONS: Syntax = [
  COMMENT,
  skip(/@@|@(?<=\w@)/),
  interpolation('@(', '()', CSHARP),
  enter(/@(?=(?:(?:code|functions|try|do)\s{0,80})?\{|(?:if|for|foreach|while|switch|lock|using) ?\()/, () => HEAD),
  // Finds line comments in C# code that no token above has entered.
  line(/^[ \t]*\/\//),
];

/** A statement, up to its block. */
const HEAD: Syntax = [...CSHARP, token('{', (lexer) => lexer.become(BLOCK))];

const VOID_ELEMENT = /(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)[\s/>]/iy;
const VOID_TAG: Syntax = [...attributes(TRANSITIONS), leave('>')];
const TAG: Syntax = [...attributes(TRANSITIONS), leave('/>'), token('>', (lexer) => lexer.become(CHILDREN))];
const ELEMENT = token(/<(?=[A-Za-z])/, (lexer) => lexer.enter(lexer.find(VOID_ELEMENT) ? VOID_TAG : TAG));

const CHILDREN: Syntax = [
  ...TRANSITIONS,
  ...NOT_MARKUP,
  ELEMENT,
  leave(/<\/(?!(?:script|style|textarea)>)[\w.:-]{1,80}>/),
];

const BLOCK: Syntax = [
  COMMENT,
  raw('@:', '\n'),
  ...CSHARP,
  ...NOT_MARKUP,
  token(ELEMENT.open, (lexer, opener) => {
    if (/[{};:>@]/.test(lexer.codeBefore(1))) ELEMENT.read(lexer, opener);
  }),
  enter('{', () => BLOCK),
  token(/\}(?=\s{0,80}(?:else(?: if ?\(|\s{0,80}\{)|(?:catch|finally)\s{0,80}[({]))/, (lexer) => lexer.become(HEAD)),
  leave('}'),
];

export const RAZOR = html(...TRANSITIONS);
