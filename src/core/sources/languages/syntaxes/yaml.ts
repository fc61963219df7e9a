import type { Lexer, Syntax, SyntaxToken } from '../lexer';
import { enter, HASH, leave, line, LONG_DOUBLE, raw, skip, token } from '../tokens';
import { SHELL } from './shell';

/** A quote opens a string only where a scalar starts, so plain scalars are read whole. */
function plainScalar(end: RegExp): SyntaxToken {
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

/** Keys whose value a CI service, a container or a task runner hands to a shell, also as the end of a longer name. */
const COMMAND_KEY =
  /(?:^|[-_.])(?:run|scripts?|commands?|cmds?|runcmd|bootcmd|shell|bash|sh|pwsh|powershell|args|entrypoint|exec)$|^(?:(?:before|after)_\w+|install|inline|user_?data)$/;
const KEY = /^([ -]{0,200})["']?(\w[\w./ -]{0,80})["']?:(?=\s)/gm;

interface Keys {
  /** How far the text has been read. */
  at: number;
  /** The keys that enclose that place, outermost first. */
  readonly open: { readonly column: number; readonly name: string }[];
}

const read = new WeakMap<Lexer, Keys>();

/**
 * Whether the current opener starts the value of a key that holds commands, or an item in that key's list.
 * @param column where its own key or its dash stands.
 */
function isUnderCommandKey(lexer: Lexer, column: number): boolean {
  const keys = read.get(lexer) ?? { at: 0, open: [] };
  read.set(lexer, keys);
  const { open } = keys;
  const closePast = (limit: number): void => {
    while ((open.at(-1)?.column ?? -Infinity) > limit) open.pop();
  };
  for (const [, margin = '', name = ''] of lexer.text.slice(keys.at, lexer.start).matchAll(KEY)) {
    closePast(margin.length - 1);
    open.push({ column: margin.length, name });
  }
  keys.at = lexer.start;
  closePast(column);
  return COMMAND_KEY.test(
    open
      .at(-1)
      ?.name.replace(/(?<=[a-z])[A-Z]/g, '_$&')
      .toLowerCase() ?? '',
  );
}
