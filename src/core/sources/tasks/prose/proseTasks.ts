// In prose, a tag is a task only where it starts a line, and is not in the middle of a sentence.
import type { OffsetRange } from '../../../model/text/applyEdits';
import { ownerIn } from '../commentTasks';
import { endsMidSentence, withContinuation, type LineUnder } from '../continuationLines';
import { realTagsIn, type TagFinder, type TagOccurrence } from '../tagFinder';
import type { Task } from '../task';
import { linesIn, type TrimmedLine } from './spans';

/** What may stand before a tag on its line. The first group is what makes the line a new item. */
export const LEADS = {
  markdown:
    /^[> \t]{0,80}((?:(?:[-*+]|\d{1,9}[.)])[ \t]{1,4}[> ]{0,9}){1,9}(?:\[[ xX]\] )?|#{1,6} )?(?:[*_]{1,3}|<(?:b|strong)>|\[)?/,
  docstring: /^((?:[-*+!]|\d{1,9}[.)])[ \t]{1,4})?\*{0,2}/,
  pod: /^(=(?:item(?: +(?:\*|\d{1,9}\.?))?|head\d|for \w{1,20}) {1,9}|[-*] )?(?:[BI]<)?/,
};

const HEADING = /^(?:#|=head)/;
/** The end of bold or italic, right after the tag, its owner or its colon. */
const EMPHASIS_END = /^((?:\([^()]{0,80}\))?:?)(?:[*_]{1,3}|<\/(?:b|strong)>|[>\]])/;
const LABEL_END = /^(?:\([^()]{0,80}\))?:/;
const UNDERLINE = /^[ \t]*\n[ \t]*([-=~^])\1{2,}[ \t]*(?:\n|$)/;

interface Head extends TagOccurrence {
  /** The rest of the line. */
  readonly words: string;
  readonly startsItem: boolean;
}

/** The tag that a line starts with. */
function headOf(line: string, lead: RegExp, finder: TagFinder): Head | undefined {
  const [before = '', item] = lead.exec(line) ?? [];
  const sample = line.slice(before.length, before.length + 80);
  const [first] = realTagsIn(before.endsWith('_') ? sample.replace(/_(?![^\W_])/g, '*') : sample, finder);
  if (first?.start !== 0) return undefined;
  const end = before.length + first.end;
  const rest = line.slice(end);
  const words = /[*_<>[]$/.test(before) ? withoutEmphasis(rest, before) : rest;
  // A heading without a colon names a section, and `[TODO](a)` is a link.
  if (HEADING.test(item ?? '') && !(LABEL_END.test(words) && /: *\S/.test(words))) return undefined;
  if (before.endsWith('[') && !/^\]:? /.test(rest)) return undefined;
  return { ...first, start: before.length, end, words, startsItem: item !== undefined };
}

function withoutEmphasis(rest: string, before: string): string {
  if (EMPHASIS_END.test(rest)) return rest.replace(EMPHASIS_END, '$1');
  return rest.replace(before.endsWith('<') ? />$/ : /(?:[*_]{1,3}|<\/(?:b|strong)>)$/, '');
}

export function tasksInProse(text: string, span: OffsetRange, lead: RegExp, finder: TagFinder): Task[] {
  const lines = [...linesIn(text, span)].map(withoutComment);
  const heads = lines.map(({ words }) => headOf(words, lead, finder));
  return lines.flatMap((line, index) => {
    const head = heads[index];
    if (!head) return [];
    const { tag, words } = head;
    if (!head.startsItem && !LABEL_END.test(words) && !/^[@\\]/.test(line.words)) {
      const isTitle = UNDERLINE.test(text.slice(line.end, line.end + 200));
      if (isTitle || (!heads[index - 1] && endsMidSentence(lines[index - 1]?.words ?? ''))) return [];
    }
    const start = line.start + head.start;
    // The first line of a docstring has no indent of its own.
    const column = index === 0 && text[span.start - 1] !== '\n' ? Infinity : line.indent + head.start;
    const under = linesUnder(lines, index, column, (next) => heads[next] !== undefined);
    const wording = withContinuation({ words, end: line.end }, under, () => false);
    const message = text.slice(start, line.start + head.end) + wording.words;
    const owner = ownerIn(words);
    return [{ start, end: wording.end, message, tag: tag.name, priority: tag.priority, done: false, owner }];
  });
}

/** A comment at the end of a line has its own tasks. */
function withoutComment(line: TrimmedLine): TrimmedLine {
  const words = line.words.split(/<!--(?<!`<!--)/, 1)[0]?.trimEnd() ?? '';
  return { ...line, words, end: line.start + words.length };
}

function* linesUnder(
  lines: readonly TrimmedLine[],
  index: number,
  column: number,
  isTask: (index: number) => boolean,
): Generator<LineUnder> {
  for (let next = index + 1, line = lines[next]; line && !isTask(next); line = lines[++next]) {
    yield { words: line.words.replace(/^(?:> ?)+ */, ''), end: line.end, isDeeper: line.indent > column };
  }
}
