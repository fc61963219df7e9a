import type { ColumnUnit } from '../reading/writtenReport';

const TAB_WIDTH = 8;

const ZERO_WIDTH = /[\p{Mn}\p{Me}\u200b-\u200f\u2060\ufeff]/u;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const TOKEN =
  /[#@.]?[\p{L}\p{M}\p{N}_$]+|(["'`])(?:\\.|(?!\1).){0,1000}\1|[=!<>]=+|&&|\|\||\+\+|--|->|=>|<<|>>|::|\s+|./suy;

/** The UTF-16 column for a tool's column. Both count from 0, and the result may lie past the end of the line. */
export function toEditorColumn(line: string, column: number, unit: ColumnUnit): number {
  if (unit === 'utf16' || column === Infinity || !/[^ -~]/.test(line.slice(0, column + 1))) return column;
  let counted = 0;
  let index = 0;
  for (const character of line) {
    const width = widthOf(character, unit, counted);
    if (counted >= column && width > 0) break;
    counted += width;
    index += character.length;
  }
  // A column inside a tab shows that this tool does not expand tabs.
  if (counted > column && line[index - 1] === '\t')
    return toEditorColumn(line, column, unit === 'display' ? 'bytes' : 'utf16');
  return index + Math.max(column - counted, 0);
}

export function utf8Length(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/** Where the word, string or operator that begins at `column` ends. */
export function endOfToken(line: string, column: number): number {
  TOKEN.lastIndex = column;
  return TOKEN.test(line) ? TOKEN.lastIndex : column;
}

function widthOf(character: string, unit: ColumnUnit, column: number): number {
  if (unit === 'bytes') return utf8Length(character);
  if (unit === 'codePoints') return 1;
  if (character === '\t') return TAB_WIDTH - (column % TAB_WIDTH);
  if (unit === 'tabs' || character < '\x80') return 1;
  return ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
}
