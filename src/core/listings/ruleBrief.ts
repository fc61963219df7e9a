import type { RuleText } from '../markers/marker';
import { oneLine } from '../text/wording';

const MAX_PARAGRAPH_LENGTH = 2000;

/** A few lines of plain text about a rule, for a tooltip: none that repeats the message or the line before. */
export function briefOf({ summary, description, help }: RuleText, message: string): string[] {
  const lines = [summary, description, help].flatMap((text) => (text && firstParagraphOf(text)) || []);
  const isSaid = (line: string, index: number): boolean =>
    message.includes(line) ||
    lines.some((other, at) => at !== index && other.includes(line) && (other !== line || at < index));
  return lines.filter((line, index) => !isSaid(line, index));
}

/** Headings and code say little by themselves. */
function firstParagraphOf(text: string): string {
  const [prose = ''] = text.split(/^(?:```|~~~)/m, 1);
  const [first = ''] = prose
    .replace(/^#{1,6} .*/gm, '')
    .trim()
    .split('\n\n', 1);
  return oneLine(withoutMarks(first.slice(0, MAX_PARAGRAPH_LENGTH)));
}

/** Only for ease of reading. What makes the text safe is that it is escaped afterwards. */
function withoutMarks(text: string): string {
  return text.replace(/!?\[([^[\]]*)\]\(https?:[^()\s]*\)/g, '$1').replace(/(?<![\w`])\*\*(\w[^*]*)\*\*/g, '$1');
}
