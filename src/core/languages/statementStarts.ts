import type { CommentPlaces } from './commentPlaces';

const CONTINUED = /(?:\||\|&|&&)$/;
const BEFORE_BRANCH = /(?:;;|;;?&|\bcase\s.*\sin|\(\))$/;
const NO_COMMAND = /^\s*(?:$|(?:then|elif|else|fi|do|done|esac|in)(?![\w=-])|[});`])/;
/** Quotes and escapes, which hide brackets, and then the brackets. */
const BRACKETS = /\\.|'[^']*'|"(?:\\.|[^"\\])*"|=\(|\(\(|\[\[(?=\s|$)|(?<!\S)\]\]|[()]/g;

/** Returns a function for the first line of a line's statement, or the reason why no comment can go above it. */
export function statementStarts(places: CommentPlaces): (line: number) => number | string {
  const { code, language } = places;
  const isShell = language === 'shellscript';
  const inWords = isShell ? linesInWordLists(places) : new Set<number>();
  function codeBefore(line: number): string {
    while (code[line - 1]?.trim() === '') line--;
    return code[line - 1]?.trim() ?? '';
  }
  const isContinuation = (line: number): boolean =>
    !places.above(line) || inWords.has(line) || (isShell && CONTINUED.test(codeBefore(line)));

  return (line) => {
    while (line > 0 && isContinuation(line)) line--;
    if (!isShell) return line;
    if (codeBefore(line) === '') return 'A comment before the first command would count for the whole file.';
    return BEFORE_BRANCH.test(codeBefore(line)) || NO_COMMAND.test(code[line] ?? '')
      ? 'The comment can only stand before a whole command, and this line does not begin one.'
      : line;
  };
}

/** The lines of a shell script that begin inside an array, arithmetic or `[[ ]]`, where there are no commands. */
function linesInWordLists(places: CommentPlaces): Set<number> {
  const inside = new Set<number>();
  let [depth, first] = [0, 0];
  for (const [line, text] of places.code.entries()) {
    if (depth === 0 && !places.above(line) && !places.code[line - 1]?.endsWith('\\')) continue;
    for (const [mark] of text.matchAll(BRACKETS)) {
      if (depth === 0 && !['=(', '((', '[['].includes(mark)) continue;
      if (depth === 0) first = line;
      depth += mark === '((' ? 2 : ['(', '=(', '[['].includes(mark) ? 1 : [')', ']]'].includes(mark) ? -1 : 0;
      if (depth === 0) for (let each = first + 1; each <= line; each++) inside.add(each);
    }
  }
  return inside;
}
