// The comments of Django, Jinja, Twig, Liquid and Go templates, which come in files of any extension.
import { blanked, commentsIn, type Lexer, type Syntax } from './lexer';
import { token, wholeText } from './tokens';

const END_COMMENT = /\{%-? ?endcomment ?-?%\}/g;
const END_RAW = /\{%-? ?end(?:raw|verbatim) ?-?%\}/g;

/** Runs on every text that has a tag, so it looks for rare substrings, which is far quicker than a pattern. */
function mayBeTemplate(text: string): boolean {
  return text.includes('#}') || text.includes('%}') || (text.includes('{{') && /\{\{(?:- )?\/\*/.test(text));
}

/** An opener counts only if the next of `marks` closes it, since other languages write the same characters. */
function closedComment(open: RegExp, marks: RegExp, isCloser: (mark: string) => boolean = () => true) {
  return token(open, (lexer) => {
    if (!lexer.mayGuess) return;
    const mark = lexer.find(marks);
    if (mark && isCloser(mark[0])) lexer.comment(mark.index, mark[0].length);
    else lexer.guessedWrong(mark?.index ?? lexer.text.length);
  });
}

const isHashBrace = (mark: string): boolean => mark.endsWith('#}');

const COMMENTS: Syntax = [
  closedComment(/\{#[-~]?(?=\s)/, /[-~]?#\}|\{#/g, isHashBrace),
  // Not `${#a}`, `{#anchor}` or `{#if a}`.
  closedComment(/\{#(?<!\$\{#)[-~]?/, /[-~]?#\}|[}\n]/g, isHashBrace),
  closedComment(/\{%-? ?comment\b[^%\n]{0,200}%\}/, END_COMMENT),
  closedComment(/\{%-? ?#/, /-?%\}/g),
  closedComment(/\{\{(?:- )?\/\*/, /\*\/(?: ?-?\}\})?/g, (mark) => mark.endsWith('}}')),
];

const TEMPLATE: Syntax = [
  ...COMMENTS,
  token(/\{%-? ?(?:raw|verbatim) ?-?%\}/, (lexer) => (lexer.at = lexer.find(END_RAW)?.index ?? lexer.text.length)),
];

/** For a programming language, whose strings often hold a template that is not this file's own. */
export function withTemplateComments(host: Syntax): Syntax {
  // `{#a` starts a class with a private field.
  const comments = COMMENTS.map(({ open, read }) => token(new RegExp(`(?!\\{#[a-z_])${open.source}`), read));
  const both = [...comments, ...host];
  return wholeText((lexer) => lexer.switchTo(mayBeTemplate(lexer.text) ? both : host));
}

/** For markup and data. A template engine removes its comments first, even inside strings of the host language. */
export function underTemplate(host: Syntax): Syntax {
  return wholeText((lexer) => (mayBeTemplate(lexer.text) ? readBoth(lexer, host) : lexer.switchTo(host)));
}

function readBoth(lexer: Lexer, host: Syntax): void {
  const { text, upTo } = lexer;
  const isSurelyTemplate = /\{[{%]/.test(text);
  const own = commentsIn(text, TEMPLATE).filter(({ start }) => isSurelyTemplate || !isInQuotes(text, start));
  const all = [...own.filter(({ start }) => start <= upTo), ...commentsIn(blanked(text, own), host, upTo)];
  let end = 0;
  for (const comment of all.sort((a, b) => a.start - b.start)) {
    if (comment.start < end) continue;
    lexer.comments.push(comment);
    end = comment.end;
  }
  lexer.at = text.length;
}

function isInQuotes(text: string, offset: number): boolean {
  const before = text.slice(Math.max(offset - 200, 0), offset);
  return /(?<!\w)["']/.test(before.slice(before.lastIndexOf('\n') + 1).replace(/"[^"]*"|(?<!\w)'[^']*'/g, ''));
}
