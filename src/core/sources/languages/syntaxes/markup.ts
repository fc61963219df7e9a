// HTML, and the languages that are written inside it or around it.
import { anyCasePattern } from '../../../model/text/escaping';
import type { Lexer, Syntax, SyntaxToken } from '../lexer';
import {
  block,
  commentUntil,
  enter,
  hereDocument,
  interpolation,
  leave,
  line,
  LONG_DOUBLE,
  LONG_SINGLE,
  quoted,
  raw,
  skip,
  STARS,
  token,
} from '../tokens';
import { CSS, JAVA, SCSS } from './cFamily';
import { RUBY } from './hashComments';
import { JAVASCRIPT, TYPESCRIPT } from './javascript';

const COMMENT = block('<!--', '-->');
const CDATA = raw('<![CDATA[', ']]>');

/** An element whose content is not HTML. */
function part(name: string, syntaxOf: (tag: string) => Syntax): SyntaxToken {
  const close = new RegExp(`</${name}`, 'gi');
  const open = new RegExp(`<${anyCasePattern(name)}(?=[\\s>])(?:"[^"]{0,500}"|[^<>"]){0,500}>`);
  return token(open, (lexer, tag) => {
    if (!tag.endsWith('/>')) lexer.embed(syntaxOf(tag), lexer.find(close)?.index ?? lexer.text.length);
  });
}

const PARTS = [
  part('script', (tag) => {
    if (/\btype=["']?text\/(?!javascript|babel|jsx|typescript)/i.test(tag)) return [COMMENT];
    return /\blang=["']?(?:ts|typescript)\b/.test(tag) ? TYPESCRIPT : JAVASCRIPT;
  }),
  part('style', (tag) => (/\blang=["']?(?:s[ac]ss|less|stylus)/.test(tag) ? SCSS : CSS)),
  part('textarea', () => []),
];

export const NOT_MARKUP: Syntax = [COMMENT, CDATA, ...PARTS];

/** The inside of a tag. */
export function attributes(template: Syntax): Syntax {
  const values = ['"', "'"].map((quote) =>
    quoted(new RegExp(`= ?${quote}`), { close: quote, multiline: true, escape: false, holds: template }),
  );
  return [...template, ...values];
}

/** HTML with a template language's tokens, which count in text, tags and attribute values alike. */
export function html(...template: SyntaxToken[]): Syntax {
  const tag = [...attributes(template), leave('>')];
  return [...template, ...NOT_MARKUP, enter(/<[A-Za-z]/, () => tag)];
}

const SCRIPTLET_END = /[-_]?%>/g;

/** The code between `<%` and `%>`. `<%%` stands for the opener itself. */
function scriptlet(code: Syntax): SyntaxToken {
  return token(/<%(?!%)[-=_!@]{0,2}/, (lexer) => {
    const end = lexer.find(SCRIPTLET_END);
    lexer.embed(code, end?.index ?? lexer.text.length);
    lexer.at += end?.[0].length ?? 0;
  });
}

const PHP_CODE: Syntax = [
  leave('?>'),
  commentUntil(/\/\/|#(?!\[)/, /\n|\?>/),
  STARS,
  hereDocument(/<<<[ \t]{0,9}(?:\w{1,80}|"\w{1,80}"|'\w{1,80}')/),
  LONG_DOUBLE,
  LONG_SINGLE,
];

const EXPRESSION = interpolation('{', '{}', JAVASCRIPT);

export const XML: Syntax = [COMMENT, CDATA];
export const HTML = html();
export const VUE = html(interpolation(/\{(?=\{)/, '{}', TYPESCRIPT));
export const SVELTE = html(skip(/\{\/\w{1,9}\}/), EXPRESSION);
export const ASTRO: Syntax = [
  token(/^(?<![^])---$/, (lexer) => lexer.embed(TYPESCRIPT, lexer.next('\n---'))),
  ...html(EXPRESSION),
];
export const PHP = html(
  block('{{--', '--}}'),
  enter(/<\?(?!xml)/, () => PHP_CODE),
);
export const HANDLEBARS = html(block(/\{\{~?!--/, '--}}'), block(/\{\{~?!/, '}}'));
/** Jinja is used for scripts and settings as often as for HTML. */
export const JINJA: Syntax = [line(/^[ \t]*(?:#|--|\/\/) /), ...HTML];
export const ERB = html(block('<%#', '%>'), scriptlet(RUBY));
export const EJS = html(block(/<% ?#/, '%>'), scriptlet(TYPESCRIPT));
export const JSP = html(block('<%--', '--%>'), scriptlet(JAVA));

const FENCE = /^[ \t>]*(`{3,}|~{3,})[ \t]*$/gm;

export function closingFence(lexer: Lexer, opener: string): RegExpExecArray | null {
  const fence = opener.replace(/[^`~]/g, '');
  let close = lexer.find(FENCE);
  while (close && !close[1]?.startsWith(fence)) close = lexer.find(FENCE, FENCE.lastIndex);
  return close;
}

/** What Markdown shows as it is written. */
export const MARKDOWN_CODE: Syntax = [
  token(/^[ \t>]*(?:[-*+] |\d{1,9}[.)] )?(?:`{3,99}(?=[^`\n]*$)|~{3,99})/, (lexer, opener) => {
    const close = closingFence(lexer, opener);
    lexer.at = close ? close.index + close[0].length : lexer.text.length;
  }),
  skip(/\\.|``[^\n]{1,200}?``|`[^`\n]{1,500}`/),
];

export const MARKDOWN: Syntax = [...MARKDOWN_CODE, COMMENT, line(/^\[(?:\/\/|comment)\]: /)];
export const MDX: Syntax = [...MARKDOWN, block('{/*', '*/')];
