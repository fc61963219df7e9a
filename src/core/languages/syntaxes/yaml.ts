import type { Lexer, Syntax, Token } from '../lexer';
import { enter, HASH, leave, line, LONG_DOUBLE, raw, skip, token } from '../tokens';
import { SHELL } from './shell';
import { isUnderCommandKey } from './yamlKeys';

/** A quote opens a string only where a scalar starts, so plain scalars are read whole. */
function plainScalar(end: RegExp): Token {
  return token(/[^\s,\]}]/, (lexer) => (lexer.at = lexer.find(end)?.index ?? lexer.text.length));
}

const COMMENT: Syntax = [HASH];
/** Some steps run JavaScript, and no shell command starts with `// `. */
const COMMANDS: Syntax = [line(/^[ \t]*\/\/ /), ...SHELL];

const INDENTATION = /\n( *)(?=[^ \n])/g;

/** The lines after `|` or `>` that are indented past its key, and at least as far as the first of them. */
function readBlockScalar(lexer: Lexer): void {
  const { text } = lexer;
  const head = text.slice(text.lastIndexOf('\n', lexer.start) + 1, lexer.start);
  const keyColumn = head.search(/[^ -]/);
  const parent = keyColumn >= 0 ? keyColumn : head.lastIndexOf('-');
  const start = lexer.next('\n');
  let next = lexer.find(INDENTATION, start);
  const indentation = Math.max(next?.[1]?.length ?? 0, parent + 1);
  while (next && next[0].length > indentation) next = lexer.find(INDENTATION, INDENTATION.lastIndex);
  const end = next?.index ?? text.length;
  const isCommands = isUnderCommandKey(lexer, parent);
  if (start > lexer.at) lexer.embed(COMMENT, start);
  if (isCommands) lexer.embed(COMMANDS, end);
  lexer.at = end;
}

const ANYWHERE: Syntax = [
  HASH,
  LONG_DOUBLE,
  raw("'"),
  enter(/[[{]/, () => FLOW),
  skip(/(?:---|[-?:])(?=\s)|[&!][^\s,\]}]*/),
];

const FLOW: Syntax = [...ANYWHERE, leave(/[\]}]/), skip(':'), plainScalar(/:\s|\s#|[,[\]{}\n]/g)];

export const YAML: Syntax = [
  ...ANYWHERE,
  token(/[|>][-+\d]{0,2}(?=[ \t]+#|[ \t]*(?:\n|(?![^])))/, readBlockScalar),
  plainScalar(/:\s|\s#|\n/g),
];
