// Where the tags of each kind of file count: in its comments, and in some kinds also outside them.
import type { OffsetRange } from '../../model/text/applyEdits';
import { commentsIn, type Comment, type Syntax } from '../languages/lexer';
import { tasksInComment } from './commentTasks';
import { docstringsIn } from './prose/docstrings';
import { latexNotesIn } from './prose/latex';
import { codeSpansIn, paragraphsIn } from './prose/markdown';
import { LEADS, tasksInProse } from './prose/proseTasks';
import { directiveWording, withoutCode } from './prose/restructuredText';
import { spanAt } from './prose/spans';
import type { TagFinder } from './tagFinder';
import type { Tag, Task } from './task';

export const DIRECTIVE_NEEDLES = ['todo::', 'Todo::'];
const DIRECTIVE = /\.\. {1,9}(todo)::/gi;

export interface TagSearch {
  readonly finder: TagFinder;
  readonly prose: boolean;
  /** The tag that `\todo` and `.. todo::` stand for, if it is in use. */
  readonly todo: Tag | undefined;
}

/**
 * @param types the file's content type and its bases.
 * @param tagOffsets where tags may start, if that is known.
 */
export function taggedIn(
  text: string,
  types: readonly string[],
  syntax: Syntax,
  search: TagSearch,
  tagOffsets?: readonly number[],
): Task[] {
  const { finder, prose, todo } = search;
  const is = (type: string): boolean => types.includes(type);
  // `__TODO__` is bold.
  const candidates = tagOffsets ?? finder.candidatesIn(prose && is('markdown') ? text.replaceAll('_', '*') : text);
  const last = candidates.at(-1);
  const comments = last === undefined ? [] : containing(commentsIn(text, syntax, last), candidates);
  const isPod = ({ start }: Comment): boolean => is('perl') && text[start] === '=';
  const found = [comments.flatMap((comment) => (isPod(comment) ? [] : tasksInComment(text, comment, finder)))];
  const hasProse = prose && (is('markdown') || is('python'));
  const outside = hasProse ? candidates.filter((offset) => !spanAt(comments, offset)) : [];

  if (prose && is('markdown') && outside.length > 0) {
    const tasks = inMarkdown(text, outside, !is('mdx'), finder);
    found.push(tasks.filter(({ start }) => !spanAt(comments, start)));
  }
  if (prose && is('python')) found.push(inDocstrings(text, outside, search));
  if (prose && is('perl')) found.push(comments.filter(isPod).flatMap((pod) => inPod(text, pod, finder)));
  if (todo && is('restructuredtext')) {
    const tasks = directivesIn(text, () => withoutCode(text, { start: 0, end: text.length }), todo);
    found.push(tasks.filter(({ start }) => !spanAt(comments, start)));
  }
  if (todo && (is('latex') || is('tex'))) {
    const notes = latexNotesIn(text, last ?? -1);
    found.push(notes.map(({ start, end, words }) => todoTask(start, end, `\\todo ${words}`, todo)));
  }
  return found.flat();
}

/** The spans that contain one of the offsets. Both lists must be sorted. */
function containing<T extends OffsetRange>(spans: readonly T[], offsets: readonly number[]): T[] {
  let next = 0;
  return spans.filter(({ start, end }) => {
    while ((offsets[next] ?? Infinity) < start) next++;
    return (offsets[next] ?? Infinity) < end;
  });
}

function inMarkdown(text: string, offsets: readonly number[], hasIndentedCode: boolean, finder: TagFinder): Task[] {
  return containing(paragraphsIn(text, offsets.at(-1) ?? 0, hasIndentedCode), offsets).flatMap((paragraph) => {
    const code = codeSpansIn(text, paragraph);
    return tasksInProse(text, paragraph, LEADS.markdown, finder).filter(({ start }) => !spanAt(code, start));
  });
}

function inDocstrings(text: string, offsets: readonly number[], { finder, todo }: TagSearch): Task[] {
  const directives = todo ? [...text.matchAll(DIRECTIVE)].map(({ index }) => index) : [];
  const all = [...offsets, ...directives].sort((a, b) => a - b);
  const last = all.at(-1);
  if (last === undefined) return [];
  const spans = containing(docstringsIn(text, last), all).flatMap((docstring) => withoutCode(text, docstring));
  const notes = todo ? directivesIn(text, () => spans, todo) : [];
  const tasks = containing(spans, offsets).flatMap((span) => tasksInProse(text, span, LEADS.docstring, finder));
  return [...notes, ...tasks.filter(({ start }) => !spanAt(notes, start))];
}

/** A paragraph of POD that starts with white space is code. */
function inPod(text: string, { start, textEnd }: Comment, finder: TagFinder): Task[] {
  return [...text.slice(start, textEnd).matchAll(/^[ \t]*\S.*(?:\n[ \t]*\S.*){0,1000}/gm)].flatMap(
    ({ 0: words, index }) => {
      const paragraph = { start: start + index, end: start + index + words.length };
      return /^\s/.test(words) ? [] : tasksInProse(text, paragraph, LEADS.pod, finder);
    },
  );
}

function directivesIn(text: string, prose: () => readonly OffsetRange[], todo: Tag): Task[] {
  let spans: readonly OffsetRange[] | undefined;
  return [...text.matchAll(DIRECTIVE)].flatMap(({ 0: opener, 1: name = '', index }) => {
    const span = spanAt((spans ??= prose()), index);
    const before = text.slice(Math.max(index - 200, 0), index);
    const margin = before.slice(before.lastIndexOf('\n') + 1);
    if (!span || (index !== span.start && margin.trim() !== '')) return [];
    const rest = { start: index + opener.length, end: span.end };
    const { words, end } = directiveWording(text, rest, margin.search(/\S|$/));
    return [todoTask(rest.start - name.length - 2, end, `${name}:${words}`, todo)];
  });
}

function todoTask(start: number, end: number, message: string, { name, priority }: Tag): Task {
  return { start, end, message, tag: name, priority, done: false };
}
