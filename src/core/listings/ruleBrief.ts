import type { RuleText } from '../markers/marker';
import { oneLine } from '../text/wording';

const MAX_PARAGRAPH_LENGTH = 2000;

/** A few lines of plain text about a rule, for a tooltip. Lines that repeat the message or each other are left out. */
export function briefOf({ summary, description, help }: RuleText, message: string): string[] {
  const lines = [summary, description, help].flatMap((text) => (text && firstParagraphOf(text)) || []);
  const isSaid = (line: string, index: number): boolean =>
    message.includes(line) ||
    lines.some((other, at) => at !== index && other.includes(line) && (other !== line || at < index));
  return lines.filter((line, index) => !isSaid(line, index));
}

/** Skips headings and code, which say little by themselves. */
function firstParagraphOf(text: string): string {
  const [prose = ''] = text.split(/^(?:```|~~~)/m, 1);
  const [first = ''] = prose
    .replace(/^#{1,6} .*/gm, '')
    .trim()
    .split('\n\n', 1);
  return oneLine(withoutMarks(first.slice(0, MAX_PARAGRAPH_LENGTH)));
}

/** Strips link and bold syntax for readability. This is no sanitizer: the caller escapes the text. */
function withoutMarks(text: string): string {
  return text.replace(/!?\[([^[\]]*)\]\(https?:[^()\s]*\)/g, '$1').replace(/(?<![\w`])\*\*(\w[^*]*)\*\*/g, '$1');
}
