// The blocks of CommonMark, as far as they tell prose from code.
import type { OffsetRange } from '../../../model/text/applyEdits';

const CONTAINER = /^ {0,3}(?:> ?|(?:[-*+]|\d{1,9}[.)])(?: {1,4}(?! )| |$))/;
const QUOTE = /^ {0,3}> ?/;
const FENCE = /^(?:`{3,}(?!`)(?=[^`]*$)|~{3,})/;
const RAW = /^<(?:!--|(pre|script|style|textarea)(?=[\s>]|$))/i;
const HEADING = /^#{1,6}(?: |$)/;
const RULER = /^ {0,3}(?:[-*_][-*_ ]{2,200}|=+ *)$/;
const FRONT_MATTER = /^---\n[\w#][^]*?\n---(?:\n|$)/;
const MAX_DEPTH = 40;

/** A quote, or the width of a list item's marker. */
type Container = '>' | number;

/**
 * The paragraphs and headings that start by `upTo`, from the start of their first line.
 * @param hasIndentedCode false for MDX.
 */
export function paragraphsIn(text: string, upTo: number, hasIndentedCode: boolean): OffsetRange[] {
  const paragraphs: { start: number; end: number }[] = [];
  let containers: Container[] = [];
  let paragraph: { end: number } | undefined;
  let closes: ((line: string) => boolean) | undefined;

  let end = (FRONT_MATTER.exec(text)?.[0].length ?? 0) - 1;
  for (let start = end + 1; start < text.length && (start <= upTo || paragraph); start = end + 1) {
    end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    const inside = within(containers, withoutTabs(text.slice(start, end)));
    if (closes && inside.kept.length === containers.length) {
      if (closes(inside.rest)) closes = undefined;
      continue;
    }

    const { opened, rest } = opening(inside.rest, MAX_DEPTH - inside.kept.length);
    const words = rest.trim();
    const isIndented = hasIndentedCode && rest.startsWith('    ');
    closes = isIndented ? undefined : closerOf(words);
    const isHeading = !isIndented && HEADING.test(words);
    const isText = words !== '' && !closes && !RULER.test(rest) && (isIndented || !RAW.test(words));
    if (paragraph && opened.length === 0 && isText && !isHeading) {
      paragraph.end = end;
      continue;
    }
    containers = [...inside.kept, ...opened];
    paragraph = undefined;
    if (!isText || isIndented) continue;
    paragraphs.push({ start, end });
    if (!isHeading) paragraph = paragraphs.at(-1);
  }
  return paragraphs;
}

/** The inline code of a paragraph, which may span lines. */
export function codeSpansIn(text: string, { start, end }: OffsetRange): OffsetRange[] {
  const runs = [...text.slice(start, end).matchAll(/`+/g)];
  const lastOfLength = new Map(runs.map((run) => [run[0].length, run]));
  const spans: OffsetRange[] = [];
  let opener: RegExpExecArray | undefined;
  for (const run of runs) {
    if (opener?.[0] === run[0]) {
      spans.push({ start: start + opener.index, end: start + run.index });
      opener = undefined;
    } else if (lastOfLength.get(run[0].length) !== run && text[start + run.index - 1] !== '\\') opener ??= run;
  }
  return spans;
}

function within(containers: readonly Container[], line: string): { kept: Container[]; rest: string } {
  const kept: Container[] = [];
  let rest = line;
  for (const container of containers) {
    const width = container === '>' ? QUOTE.exec(rest)?.[0].length : container;
    if (width === undefined || (container !== '>' && rest.slice(0, width).trim() !== '')) break;
    kept.push(container);
    rest = rest.slice(width);
  }
  return { kept, rest };
}

function opening(line: string, room: number): { opened: Container[]; rest: string } {
  const opened: Container[] = [];
  let rest = line;
  while (opened.length < room && !RULER.test(rest)) {
    const marker = CONTAINER.exec(rest)?.[0];
    if (marker === undefined) break;
    opened.push(marker.includes('>') ? '>' : marker.length + Number(!marker.endsWith(' ')));
    rest = rest.slice(marker.length);
  }
  return { opened, rest };
}

/** For a line that opens a block of code or raw HTML, the test for its last line. */
function closerOf(words: string): ((line: string) => boolean) | undefined {
  const fence = FENCE.exec(words)?.[0];
  if (fence) return (line) => /^ {0,3}(?:`+|~+) *$/.test(line) && line.includes(fence);
  const raw = RAW.exec(words);
  if (!raw) return undefined;
  const closer = raw[1] ? `</${raw[1].toLowerCase()}>` : '-->';
  const closes = (line: string): boolean => line.toLowerCase().includes(closer);
  return closes(words) ? undefined : closes;
}

function withoutTabs(line: string): string {
  let added = 0;
  return line.replace(/\t/g, (_, index: number) => {
    const width = 4 - ((index + added) % 4);
    added += width - 1;
    return ' '.repeat(width);
  });
}
