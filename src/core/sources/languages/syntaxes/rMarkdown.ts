// R Markdown and Quarto: Markdown whose code chunks are run, and so have comments of their own.
import type { Syntax } from '../lexer';
import { token } from '../tokens';
import { C, CSS, SCSS } from './cFamily';
import { HASH_LIKE, JULIA, PERL, PYTHON, R, RUBY } from './hashComments';
import { JAVASCRIPT } from './javascript';
import { closingFence, MARKDOWN } from './markup';
import { TEX } from './others';
import { SHELL } from './shell';
import { SQL } from './sql';
import { YAML } from './yaml';

const ENGINES = new Map(
  (
    [
      [R, 'r webr'],
      [PYTHON, 'python pyodide'],
      [JULIA, 'julia'],
      [SQL, 'sql'],
      [SHELL, 'bash sh zsh'],
      [JAVASCRIPT, 'js ojs node'],
      [C, 'c cc cpp rcpp stan dot'],
      [CSS, 'css'],
      [SCSS, 'scss sass'],
      [PERL, 'perl'],
      [RUBY, 'ruby'],
      [TEX, 'tikz mermaid'],
      [[], 'verbatim asis'],
    ] as const
  ).flatMap(([syntax, names]) => names.split(' ').map((name): [string, Syntax] => [name, syntax])),
);

export const CHUNKED_MARKDOWN: Syntax = [
  token(/^(?<![^])---$/, (lexer) => lexer.embed(YAML, lexer.next('\n---'))),
  token(/^[ \t>]*`{3,99} ?\{[A-Za-z]\w{0,40}(?=[\s,}])/, (lexer, opener) => {
    const [fence = '', engine = ''] = opener.toLowerCase().split('{');
    lexer.at = lexer.next('\n');
    const close = closingFence(lexer, fence);
    lexer.embed(ENGINES.get(engine) ?? HASH_LIKE, close?.index ?? lexer.text.length);
    lexer.at += close?.[0].length ?? 0;
  }),
  ...MARKDOWN,
];
