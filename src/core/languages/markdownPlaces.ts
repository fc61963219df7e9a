import type { Lines } from '../text/lines';

const FRONT_MATTER = /^\ufeff?(?:---|\+\+\+)\s*$/;
const LIST_ITEM = /^\s*(?:[-*+]|\d+[.)])(?:\s|$)/;
const INDENTED = /^(?: {4}| {0,3}\t)/;
/** A heading, a link's definition, a row of a table, a rule, an underline or nothing. */
const NOT_PROSE = /^[\s>]*(?:#|\[[^\]]*\]:|\|)|^[-\s>=*_|:]*$/;
const TABLE_RULE = /^(?=.*\|)(?=.*-)[-\s>|:]*$/;
/** A tag or a link's target that goes on in the next line. */
const UNCLOSED = /<[a-z][^<>]*$|\]\([^()]*$/i;
/** A tag alone on a line starts an HTML block, which a comment after it would undo. */
const LONE_TAG = /^\s*<[^<>]*>\s*$/;
const VERBATIM_MARK = /^\s*\$\$\s*$|<\/?(?:pre|script|style|textarea)\b/gi;

/**
 * In Markdown, a comment on its own line ends a paragraph, list or table, and a comment after a line can change the
 * line's kind. Code fences are left to the lexer.
 */
export function markdownPlaces(lines: Lines): Record<'allowsAbove' | 'allowsAtEnd', (line: number) => boolean> {
  const at = (line: number): string => lines[line] ?? '';
  const isBlank = (line: number): boolean => at(line).trim() === '';
  const frontMatterEnd = FRONT_MATTER.test(at(0))
    ? lines.findIndex((text, line) => line > 0 && FRONT_MATTER.test(text))
    : -1;
  let marks = 0;
  const endsVerbatim = lines.map((text) => (marks += text.match(VERBATIM_MARK)?.length ?? 0) % 2 === 1);

  function isIndentedCode(line: number): boolean {
    if (!INDENTED.test(at(line))) return false;
    if (!LIST_ITEM.test(at(line))) return true;
    while (line > 0 && (isBlank(line) || /^\s/.test(at(line))) && !/^ {0,3}[-*+\d]/.test(at(line))) line--;
    return INDENTED.test(at(line)) || !LIST_ITEM.test(at(line));
  }

  return {
    allowsAbove: (line) =>
      line > frontMatterEnd &&
      !endsVerbatim[line - 1] &&
      (isBlank(line - 1) || line === frontMatterEnd + 1) &&
      !isBlank(line) &&
      !LIST_ITEM.test(at(line)) &&
      !INDENTED.test(at(line)),
    allowsAtEnd(line) {
      if (line <= frontMatterEnd || endsVerbatim[line] || NOT_PROSE.test(at(line)) || isIndentedCode(line))
        return false;
      if (LONE_TAG.test(at(line))) return false;
      let first = line;
      while (!isBlank(first - 1)) first--;
      if (lines.slice(first, line + 2).some((text) => TABLE_RULE.test(text))) return false;
      const paragraph = lines.slice(first, line + 1).join('\n');
      const isInCodeSpan = (paragraph.match(/`+/g)?.length ?? 0) % 2 === 1;
      return !isInCodeSpan && !UNCLOSED.test(paragraph) && !/^ {0,3}(?:=+|-+)\s*$/.test(at(line + 1));
    },
  };
}
