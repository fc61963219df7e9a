import type { OffsetRange } from '../../../model/text/applyEdits';
import { commentsIn, type Lexer, type Syntax } from '../../languages/lexer';
import { ESCAPE, raw, skip, token } from '../../languages/tokens';

const MARKS = /\\[^]|[{}]|\n[ \t]*\n/g;

/** Up to the matching brace. One that is never closed ends with its paragraph. */
function readArgument(lexer: Lexer): void {
  let depth = 1;
  let mark = lexer.find(MARKS);
  for (; mark && !mark[0].startsWith('\n'); mark = lexer.find(MARKS, MARKS.lastIndex)) {
    if (mark[0] === '{') depth++;
    else if (mark[0] === '}' && --depth === 0) break;
  }
  lexer.comment(mark?.index ?? lexer.text.length, mark?.[0] === '}' ? 1 : 0);
}

/** To this syntax, the "comments" are the uses of `\todo`, and not its definition. */
const NOTES: Syntax = [
  raw('%', '\n'),
  raw(/\\begin\{(?:[vV]erbatim\*?|lstlisting|minted)\}/, (opener) => opener.replace('begin', 'end')),
  raw(/\\verb\*?[^\w\s*]/, (opener) => opener.slice(-1)),
  skip(/\\(?:\w{0,20}[cC]ommand\*?|[egx]?def|let) ?\{?\\todo/),
  token(/\\todo ?(?:\[[^[\]]{0,300}\]\s{0,9})?\{(?!#\d)/, readArgument),
  token(/\\todo[ \t]+(?=\w)/, (lexer) => lexer.comment(lexer.find(/(?<!\\)%|$/gm)?.index ?? lexer.text.length)),
  ESCAPE,
];

/** Each `\todo` that starts by `upTo`, with its text. */
export function latexNotesIn(text: string, upTo: number): (OffsetRange & { readonly words: string })[] {
  return commentsIn(text, NOTES, upTo).map(({ start, end, textStart, textEnd }) => ({
    start,
    end,
    words: text.slice(textStart, textEnd).replace(/(?<!\\)%.*/g, ''),
  }));
}
