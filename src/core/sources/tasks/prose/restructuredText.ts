// reStructuredText, in its own files and in docstrings.
import type { OffsetRange } from '../../../model/text/applyEdits';
import type { TaskText } from '../continuationLines';
import { MAX_MESSAGE_LENGTH } from '../task';
import { linesIn, type TrimmedLine } from './spans';

const CODE_DIRECTIVE = /^\.\. +(?:code|code-block|sourcecode|doctest|test\w+|parsed-literal|raw|math)::/;

/** What is left of a text without its literal blocks, code directives, fences and interactive examples. */
export function withoutCode(text: string, whole: OffsetRange): OffsetRange[] {
  const spans: { start: number; end: number }[] = [];
  let span: { end: number } | undefined;
  let isCode: ((line: TrimmedLine) => boolean) | undefined;
  let isFenced = false;
  for (const line of linesIn(text, whole)) {
    const { words, start, end } = line;
    if (!isCode?.(line)) isCode = words.startsWith('>>>') ? (next) => next.words !== '' : undefined;
    const isFence = !isCode && /^```[\w +-]*$/.test(words);
    if (isFence) isFenced = !isFenced;
    if (isCode || isFence || isFenced) {
      span = undefined;
      continue;
    }
    if (span) span.end = end;
    else span = spans[spans.push({ start, end }) - 1];
    if (words.startsWith('..') ? CODE_DIRECTIVE.test(words) : words.endsWith('::')) {
      isCode = blockUnder(text, line, whole);
    }
  }
  return spans;
}

function blockUnder(text: string, head: TrimmedLine, whole: OffsetRange): (line: TrimmedLine) => boolean {
  // The first line of a docstring is as deep as the line that its quotes are on.
  const before = text.slice(Math.max(whole.start - 200, 0), whole.start);
  const isFirst = head.start - head.indent === whole.start;
  const indent = isFirst ? before.slice(before.lastIndexOf('\n') + 1).search(/\S|$/) : head.indent;
  return (line) => line.words === '' || line.indent > indent;
}

/** The words of a directive: the rest of its line and the first paragraph under it, less its options. */
export function directiveWording(text: string, rest: OffsetRange, indent: number): TaskText {
  let wording: TaskText = { words: '', end: rest.start };
  let isFirst = true;
  for (const line of linesIn(text, rest)) {
    if (line.words === '' ? wording.words !== '' : !isFirst && line.indent <= indent) break;
    if (wording.words.length > MAX_MESSAGE_LENGTH || (!isFirst && /^\.\. /.test(line.words))) break;
    if (line.words !== '' && !/^:\w+:(?: |$)/.test(line.words)) {
      wording = { words: `${wording.words} ${line.words}`, end: line.end };
    }
    isFirst = false;
  }
  return wording;
}
