import type { RuleText } from '../../markers/marker';
import { oneLine } from '../../text/wording';
import { fieldsOf, itemsOf, textOf, type Fields } from '../reading/fields';
import { withoutEscapes } from '../reading/terminalEscapes';

const MAX_SUMMARY_LENGTH = 200;
const MAX_TEXT_LENGTH = 50_000;
const MAX_TAGS = 30;
const MAX_TAG_LENGTH = 100;

export function ruleTextOf({ shortDescription, fullDescription, help }: Fields): RuleText | undefined {
  const short = wordsOf(shortDescription, 'text', 'markdown');
  const full = wordsOf(fullDescription, 'text', 'markdown');
  const advice = wordsOf(help, 'markdown', 'text');
  const line = short ?? (full && firstSentenceOf(full));
  const summary = line && oneLine(line, MAX_SUMMARY_LENGTH);
  const description = full ?? short;
  // Many tools write the same words in all three places.
  const text = {
    ...(summary && { summary }),
    ...(description && description !== summary && { description }),
    ...(advice && advice !== summary && advice !== description && { help: advice }),
  };
  return Object.keys(text).length > 0 ? text : undefined;
}

/** The tags of a rule or a result, after those that it inherits. */
export function tagsOf({ properties }: Fields, inherited: readonly string[] = []): readonly string[] {
  const own = itemsOf(fieldsOf(properties).tags)
    .slice(0, MAX_TAGS)
    .flatMap((tag) => textOf(tag) ?? []);
  if (own.length === 0) return inherited;
  return [...new Set([...inherited, ...own.map((tag) => oneLine(tag, MAX_TAG_LENGTH))])].slice(0, MAX_TAGS);
}

/** GitHub's score from 0 to 10, which is mostly written as a string. */
export function scoreOf({ properties }: Fields): number | undefined {
  const written = fieldsOf(properties)['security-severity'];
  const score = typeof written === 'number' ? written : Number(textOf(written));
  return score >= 0 && score <= 10 ? score : undefined;
}

function wordsOf(message: unknown, best: string, other: string): string | undefined {
  const words = textOf(fieldsOf(message)[best]) ?? textOf(fieldsOf(message)[other]) ?? textOf(message);
  if (words === undefined) return undefined;
  const kept = words.length > MAX_TEXT_LENGTH ? `${words.slice(0, MAX_TEXT_LENGTH)}…` : words;
  return textOf(withoutEscapes(kept).replace(/\r\n?/g, '\n').trim());
}

/** Some descriptions are whole pages, which start with a heading. */
function firstSentenceOf(text: string): string {
  const prose = text.replace(/^#{1,6} .*/gm, '').trim() || text;
  return prose.split(/\n\n|(?<=[.!?])\s(?=\p{Lu})/u, 1)[0] ?? prose;
}
