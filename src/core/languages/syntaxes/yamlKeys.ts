import type { Lexer } from '../lexer';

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
export function isUnderCommandKey(lexer: Lexer, column: number): boolean {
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
