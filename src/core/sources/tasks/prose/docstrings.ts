import type { OffsetRange } from '../../../model/text/applyEdits';
import { commentsIn, type Lexer, type Syntax } from '../../languages/lexer';
import { PYTHON } from '../../languages/syntaxes/hashComments';
import { enter, leave, token } from '../../languages/tokens';

const OPEN = /[([{]/;
const IN_BRACKETS: Syntax = [...PYTHON, enter(OPEN, () => IN_BRACKETS), leave(/[)\]}]/)];
const STATEMENT_END = /[ \t]*(?:[#;\n]|$)/y;
/** A quote that starts a statement: first on a line that continues no other, or right after the head of a definition. */
const FIRST_QUOTE =
  /(?:"""|'''|"|')(?<=(?:(?<!\\\n)^[ \t]{0,200}|^[ \t]{0,80}(?:async def|def|class) [^\n]{1,200}:[ \t]{0,9})[rRuU]?(?:"""|'''|"|'))/;

function readString(lexer: Lexer, quote: string): void {
  const { text } = lexer;
  const marks = quote.length > 1 ? /\\[^]|"""|'''/g : /\\[^]|["'\n]/g;
  let mark = lexer.find(marks);
  while (mark && mark[0] !== quote && mark[0] !== '\n') mark = lexer.find(marks, marks.lastIndex);
  const end = mark?.index ?? text.length;
  if (mark?.[0] === quote && lexer.find(STATEMENT_END, end + quote.length)) lexer.comment(end, quote.length);
  else lexer.at = end + quote.length;
}

/** To this syntax, a string that is a statement by itself is a comment too. */
const STATEMENTS: Syntax = [token(FIRST_QUOTE, readString), ...PYTHON, enter(OPEN, () => IN_BRACKETS)];

/** The insides of the docstrings that start by `upTo`. As in PEP 257, those of attributes count. */
export function docstringsIn(text: string, upTo: number): OffsetRange[] {
  return commentsIn(text, STATEMENTS, upTo)
    .filter(({ start }) => text[start] !== '#')
    .map(({ textStart, textEnd }) => ({ start: textStart, end: textEnd }));
}
