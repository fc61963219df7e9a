// Decides which of the lines below a tag continue its task's text.
import { MAX_MESSAGE_LENGTH } from './task';

/** The words after a tag, and where they end. */
export interface TaskText {
  readonly words: string;
  readonly end: number;
}

/** A line under a tag, without its margin. */
export interface LineUnder extends TaskText {
  readonly isDeeper: boolean;
}

/** A line this long was probably broken for its length. */
const FULL_LINE = 60;
/** How many characters of a line the heuristics look at. */
const SAMPLE = 200;

const CONNECTIVE =
  /(?:,|\b(?:an?|the|of|to|in|on|at|by|for|from|with|into|as|and|or|but|if|when|once|until|because|than|that|which|where|whether|unless|via|without|its|their|our|should|must|will|would|is|are|be|not))$/;
const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|etc|vs|cf)|[\s(]\.?)[.!?][)"'*_]{0,3}(?=\s|$)|[。！？]/;
const SENTENCE_STARTER =
  /^(?:An?|The|This|That|These|There|It|If|We|You|For|In|When|See|Note|Use|Do|Get|Set|Return|Check|Create|Add|Make|[A-Z][a-z]+s)\b/;
/** `Internet Explorer` or `Python 3`. */
const NAME = /^\p{Lu}\p{Ll}+ (?:\p{Lu}\p{Ll}|\d)/u;

/** Lines that never continue a sentence: lists, footnotes, doc tags, rulers, `key: value` and linter directives. */
const NEW_ITEM =
  /^(?:[^\p{L}\p{N}"'`([*_]|[*_]+(?:\s|$)|\d+[.)] |\[\w{1,3}\]|[\w-]+:(?:\s|$)|(?:eslint|prettier|biome|stylelint)-|(?:noqa|nolint|NOLINT|istanbul|shellcheck|rubocop|go:))/u;

const CODE = [
  /[{}]$|^[})\]]|[([]$/,
  /(?:[)\]"'+]|^(?:\S+ ){0,2}\S+);(?:\s+(?:\/\/|\/\*|#).*)?$/,
  /^(?:\S+ ){0,2}[\w$@.,:[\]"'*>-]+ ?(?:[-+*/|&:?]?=(?!=)|<- )/,
  /^(?:(?:await|new|return|raise|throw|yield|assert|go|defer) )*[\w$.:>!-]+\((?:.*[),]$|["'])/,
  /^(?:import [\w.]+(?: as \w+)?$|import .*["']|from [\w.]+ import |(?:def|fn|func|function) [\w.]+\(|class [A-Z_]\w*(?:$|[(:]| <))/,
  /^(?:(?:if|elif|while|for|with|except)\b.*(?:[=<>(.[_]| in ).*:|(?:if|elif|while|except) (?:not )?\w+:|(?:if|for|while) ?\(.*\))$/,
  /^(?:(?:return|raise|yield|del|print|puts|require|assert|exit|cd)(?: \S*[^\s.])?|else:?|try:|pass|break|continue|end|fi)$/,
  /^(?:echo|export|sudo|rm|cp|mv|mkdir|npm|pip|git|docker|curl|apt-get|make) (?:\S+ ){0,2}[-"'$/]|^(?:SELECT|INSERT|UPDATE|DELETE|CREATE|ALTER|DROP|WHERE|RUN|COPY) /,
  /^[\w$]+(?:(?:\.|->|::)[\w$]{2,})+$|^[\w$.]+(?:\+\+|--)$|^\w+ :\w|^(?:return|yield) [\w.]+(?:, [\w.]+)+$|^export (?:default|const|function|class) /,
  /(?: = |^(?:static|const|unsigned|struct|int|char|void|public|private|protected|let|var|use|using|return) ).*;$/,
  /^[a-z][\w./-]*(?: [\w./-]+){0,2} --?[a-z][\w-]*(?:[ =]\S+){0,3}(?<!\.)$|^select (?:\*|[\w.]+,|\w+\().* from /,
];

const isCode = (line: string): boolean => line.length <= SAMPLE && CODE.some((pattern) => pattern.test(line));

/** Whether a line ends in mid-sentence. */
export function endsMidSentence(line: string): boolean {
  const end = line.slice(-SAMPLE);
  return CONNECTIVE.test(end) || (line.length >= FULL_LINE && /[a-z]$/.test(end));
}

/** Adds the lines that are indented deeper, or else those that the sentence wraps onto. */
export function withContinuation(
  first: TaskText,
  lines: Iterable<LineUnder>,
  isTask: (words: string) => boolean,
): TaskText {
  let wording = first;
  let last = first.words;
  let isIndented = false;
  for (const { words, end, isDeeper } of lines) {
    if (words === '' || isTask(words) || wording.words.length > MAX_MESSAGE_LENGTH) break;
    if (isDeeper) {
      // Code belongs to the task only if the line before introduces it.
      if (!isIndented && isCode(words) && !last.endsWith(':') && !CONNECTIVE.test(last)) break;
      isIndented = true;
    } else {
      if (isIndented || !wrapsOnto(last, words)) break;
      const stop = SENTENCE_END.exec(words);
      const rest = stop && words.slice(0, stop.index + stop[0].length);
      if (rest) return { words: `${wording.words} ${rest}`, end: end - words.length + rest.length };
    }
    wording = { words: `${wording.words} ${words}`, end };
    last = words;
  }
  return wording;
}

function wrapsOnto(line: string, next: string): boolean {
  const lastWord = line.slice(line.lastIndexOf(' ') + 1);
  if (SENTENCE_END.test(lastWord) && /[.!?。！？][)"'*_]*$/.test(lastWord.slice(-4))) return false;
  if (NEW_ITEM.test(next.slice(0, SAMPLE)) || isCode(next)) return false;
  const afterOwner = line.replace(/^\([^()]{0,80}\)/, '').trim();
  if (CONNECTIVE.test(afterOwner) || afterOwner === ':') return true;
  // One word, as in `TODO: remove`, is a note by itself, unless the next line ends its sentence.
  if (/^[:\s-]*[!-~]*$/.test(afterOwner.slice(0, SAMPLE))) return /^\p{Ll}/u.test(next) && SENTENCE_END.test(next);
  if (!/^\p{Lu}\p{Ll}*(?:\s|$)/u.test(next)) return true;
  return !SENTENCE_STARTER.test(next) && (line.length >= FULL_LINE || NAME.test(next));
}
