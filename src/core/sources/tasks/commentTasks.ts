import type { Comment } from '../languages/lexer';
import { withContinuation, type LineUnder, type TaskText } from './continuationLines';
import { realTagsIn, type TagFinder, type TagOccurrence } from './tagFinder';
import type { Task } from './task';

const OWNER = /^\(@?([^()\n]{1,80})\)/;
const ONLY_JOINS_TAGS = /^[ \t/,:|]*$/;
/** What stands before the words on a line of a comment. */
const BLOCK_MARGIN = /^[ \t]*\**[ \t]*/;
const OPENER_REST = /^[/!#;%*'-]*[ \t]*/;
const SPACE = /^[ \t]*/;
const TAB_SIZE = 4;

/** One task for each tag in a comment. As in Eclipse, a tag's text ends at the next, and adjacent tags share theirs. */
export function tasksInComment(text: string, comment: Comment, finder: TagFinder): Task[] {
  const { textStart, textEnd } = comment;
  const occurrences = realTagsIn(text.slice(textStart, textEnd), finder).map(({ tag, start, end }): TagOccurrence => ({
    tag,
    start: start + textStart,
    end: end + textStart,
  }));

  const isTask = (words: string): boolean => realTagsIn(words, finder).length > 0;
  const tasks: Task[] = [];
  let next: (TaskText & { readonly start: number }) | undefined;
  for (const { tag, start, end } of occurrences.reverse()) {
    const rest = text.slice(end, next?.start ?? textEnd);
    const own = firstLineOf(rest);
    let wording: TaskText = trimmed(own, end);
    if (!next || own !== rest) wording = withContinuation(wording, linesUnder(text, comment, end + own.length), isTask);
    else if (ONLY_JOINS_TAGS.test(rest)) wording = next;

    const owner = ownerIn(own);
    const message = text.slice(start, end) + wording.words;
    tasks.push({ start, end: wording.end, message, tag: tag.name, priority: tag.priority, done: false, owner });
    next = { ...wording, start };
  }
  return tasks.reverse();
}

export function ownerIn(afterTag: string): string | undefined {
  return OWNER.exec(afterTag)?.[1]?.trim();
}

function firstLineOf(text: string): string {
  const end = text.indexOf('\n');
  return end < 0 ? text : text.slice(0, end);
}

/** Trims trailing white space, and the stars of a comment frame or a long closer. */
function trimmed(line: string, start: number): TaskText {
  const whole = line.trimEnd();
  let length = whole.length;
  while (whole[length - 1] === '*') length--;
  const words = length === 0 || /\s/.test(whole.charAt(length - 1)) ? whole.slice(0, length).trimEnd() : whole;
  return { words, end: start + words.length };
}

/** The lines of the comment after `lineEnd`. A line comment continues while the opener and its column stay the same. */
function* linesUnder(text: string, comment: Comment, lineEnd: number): Generator<LineUnder> {
  const isLineComment = comment.end === comment.textEnd && lineEnd === comment.end;
  const limit = isLineComment ? text.length : comment.textEnd;
  if (lineEnd >= limit) return;

  const lineStart = text.lastIndexOf('\n', lineEnd - 1) + 1;
  const afterMargin = (from: number, margin: RegExp): number =>
    from + (margin.exec(text.slice(from, limit))?.[0].length ?? 0);
  const firstWord =
    comment.textStart > lineStart ? afterMargin(comment.textStart, OPENER_REST) : afterMargin(lineStart, BLOCK_MARGIN);
  const column = widthOf(text.slice(lineStart, firstWord));
  const opener = isLineComment ? text.slice(comment.start, firstWord).trim() : '';
  const openerColumn = widthOf(text.slice(lineStart, afterMargin(comment.start, SPACE)));

  for (let start = lineEnd + 1; start < limit;) {
    const line = firstLineOf(text.slice(start, limit));
    let word = afterMargin(start, BLOCK_MARGIN);
    if (isLineComment) {
      const indent = line.length - line.trimStart().length;
      if (!line.startsWith(opener, indent) || widthOf(line.slice(0, indent)) !== openerColumn) return;
      word = afterMargin(start + indent + opener.length, SPACE);
    }
    const width = widthOf(text.slice(start, word));
    if (isLineComment && width < column) return;
    yield { ...trimmed(line.slice(word - start), word), isDeeper: width > column };
    start += line.length + 1;
  }
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += character === '\t' ? TAB_SIZE - (width % TAB_SIZE) : 1;
  return width;
}
