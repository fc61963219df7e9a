// What docs/tasks.md calls a task, written apart from the code under test.
import type { Piece } from './oracles';

/** The first alternative passes over a URL. */
const TAG = /\w:\/\/\S+|((?<!\w)@todo\b|(?<![\w:.\\])\\todo\b(?![\\}])|\b(?:TODO|FIXME|XXX|HACK|BUG)\b)/g;
const LINE_START =
  /^(\s*((?:(?:[-*+]|\d+[.)])\s+)?)[*_]{0,3})(?:@todo|\\todo|TODO|FIXME|XXX|HACK|BUG)(?![^\W_]|_+[^\W_])/;
const LABEL = /^[*_]*(?:\([^()]*\))?[*_]*:/;
const OPEN_END =
  /(?:,|\b(?:an?|the|of|to|in|on|at|by|for|from|with|into|as|and|or|but|if|when|once|until|because|than|that|which|where|whether|unless|via|without|its|their|our|should|must|will|would|is|are|be|not)|^.{59,}[a-z])$/;

/** Part of a placeholder, a name, a path or a call, or alone in backticks. */
function isMention(before: string, tag: string, after: string): boolean {
  if (tag === 'XXX') {
    if (/(?:\w-|\bX+[.,:/]|\d[.:/]|(?:\b(?:XX|XXXX+|\d\d\d)(?: XXX)* )|\([X\d]{3}\) ?)$/.test(before)) return true;
    if (/^(?:[-.,:/]X+\b|[-.]\d|@\w+\.\w|\) ?[X\d]{3}|(?: XXX)* (?:XX|XXXX+)\b)/.test(after)) return true;
  }
  if (before.endsWith('`') && after.startsWith('`')) return true;
  if (/^(?:\([^()]*\))?:(?:\s|$)/.test(after)) return false;
  return /(?:[\w)\]]\.|\w::|\w->|[a-z]\/|\$)$/.test(before) || /^(?:\(\)|\.[a-z]{1,4}\b)/.test(after);
}

function inComment(line: string): number[] {
  return [...line.matchAll(TAG)].flatMap(({ 1: tag, index }) =>
    tag && !isMention(line.slice(Math.max(index - 40, 0), index), tag, line.slice(index + tag.length)) ? index : [],
  );
}

function inProse(lines: readonly string[], index: number, isHeading: boolean): number[] {
  const [line = '', previous = '', next = ''] = [lines[index], lines[index - 1], lines[index + 1]];
  const [whole, margin = '', bullet] = LINE_START.exec(line) ?? [];
  if (whole === undefined) return [];
  const [tag, after] = [whole.slice(margin.length), line.slice(whole.length)];
  if (isMention('', tag, after)) return [];
  if (isHeading) return LABEL.test(after) && /:[*_]*\s*[^\s*_]/.test(after) ? [margin.length] : [];
  if (bullet || LABEL.test(after) || /^[@\\]/.test(tag)) return [margin.length];
  const isMidSentence = OPEN_END.test(previous.trim()) && !LINE_START.test(previous);
  return isMidSentence || /^\s*([-=~^])\1\1+\s*$/.test(next) ? [] : [margin.length];
}

/** Empties the lines of a docstring's literal blocks, code directives, fences and interactive examples. */
function withoutCode(lines: readonly string[], column: number): string[] {
  const kept = [...lines];
  const indentOf = (index: number): number => (index === 0 ? column - 3 : (lines[index] ?? '').search(/\S|$/));
  const words = (index: number): string => lines[index]?.trim() ?? '';
  for (let index = 0; index < lines.length; index++) {
    const head = index;
    if (words(head).startsWith('>>>')) {
      for (; words(index) !== ''; index++) kept[index] = '';
    } else if (/^```[\w +-]*$/.test(words(head))) {
      while (++index < lines.length && words(index) !== '```') kept[index] = '';
    } else if (
      /^(?!\.\.).*::$|^\.\. +(?:code|sourcecode|doctest|test|parsed-literal|raw|math)[\w-]*::/.test(words(head))
    ) {
      while (index + 1 < lines.length && (words(index + 1) === '' || indentOf(index + 1) > indentOf(head))) {
        kept[++index] = '';
      }
    }
  }
  return kept;
}

/** For each line of a piece, the offsets in it at which tasks start. */
export function tasksByLine([, column, text, kind]: Piece): number[][] {
  const lines = text.split('\n');
  if (kind === undefined) return lines.map(inComment);
  if (kind !== 'docstring') return lines.map((_, index) => inProse(lines, index, kind === 'heading'));
  return withoutCode(lines, column).map((line, index, kept) => {
    const directive = /^\s*\.\. +(?=todo::)/i.exec(line);
    return directive ? [directive[0].length] : inProse(kept, index, false);
  });
}
