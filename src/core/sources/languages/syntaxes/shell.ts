import type { Syntax } from '../lexer';
import { enter, ESCAPE, hereDocument, interpolation, leave, line, LONG_SINGLE, quoted, raw, skip } from '../tokens';

const SINGLE_QUOTES: Syntax = [quoted("$'", { close: "'", multiline: true }), raw("'")];
const COMMANDS: Syntax = [interpolation('$(', '()'), quoted('`', { multiline: true })];
const DOUBLE_QUOTES = quoted('"', { multiline: true, holds: [...COMMANDS, enter('${', () => QUOTED_PARAMETER)] });

/** The inside of `${…}`, where `#` is an operator. */
const PARAMETER: Syntax = [
  ESCAPE,
  ...SINGLE_QUOTES,
  DOUBLE_QUOTES,
  ...COMMANDS,
  enter('${', () => PARAMETER),
  leave('}'),
];

/** Between double quotes, an apostrophe may stand for itself, as in `"${a:-it's}"`. */
const QUOTED_PARAMETER: Syntax = [
  ESCAPE,
  skip(/'(?<!\w')(?!\}")[^'\n]{0,200}'/),
  DOUBLE_QUOTES,
  ...COMMANDS,
  enter('${', () => QUOTED_PARAMETER),
  leave('}'),
];

export const SHELL: Syntax = [
  line(/#(?<![^\s;&|(]#)/),
  ESCAPE,
  skip('<<<'),
  hereDocument(/<<-?[ \t]{0,9}(?:\\?[A-Za-z_=!][\w.!-]{0,80}|"[^"\n]{1,80}"|'[^'\n]{1,80}')/),
  ...SINGLE_QUOTES,
  DOUBLE_QUOTES,
  enter('${', () => PARAMETER),
  enter(/case(?<=(?:^|[;&|({)]|\b(?:do|then|else))[ \t]{0,80}case)(?= .{1,200}\sin\s)/, () => CASE),
];

/** Counts no brackets, so that the `)` after a pattern does not end a `$(` around it. */
const CASE: Syntax = [...SHELL, leave(/esac(?<=[\s;]esac)\b/)];

export const FISH: Syntax = [LONG_SINGLE, ...SHELL];
