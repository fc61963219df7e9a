import type { Severity } from '../../../model/markers/marker';
import { severities } from '../reading/jsonFields';

/** The text after a place, split into level, code and message. */
export interface MessageParts {
  /** The tool's word for the severity, in lower case. */
  readonly level?: string | undefined;
  readonly code?: string | undefined;
  readonly message: string;
}

const LEVELS = {
  error: ['error', 'fatal error', 'fatal', 'syntax error', 'parse error', 'critical', 'severe', 'failure'],
  warning: ['warning', 'warn', 'performance', 'portability'],
  info: ['information', 'info', 'note', 'notice', 'style', 'convention', 'refactor', 'suggestion', 'remark'],
  hint: ['hint'],
};

/** The words for a severity, as part of a pattern. */
export const LEVEL = Object.values(LEVELS).flat().join('|');

export const severityOfLevel: (level: string) => Severity = severities({
  ...LEVELS,
  error: [...LEVELS.error, 'err', 'high', 'e', 'f', 'x', '×', '✖', '✘'],
  info: [...LEVELS.info, 'low', 'c', 'r', 'i', 'ℹ', '☞', 'help'],
});

const NUMBERED = String.raw`[A-Z]{1,10}-?\d{2,5}`;
const NAME = String.raw`[@A-Za-z][\w@./:+-]{1,100}(?:\([\w/-]{1,100}\))?`;

// A bare word is no level: "Error return value is not checked" is a message.
const LEADING = [
  new RegExp(String.raw`^(?<level>${LEVEL})(?: ?[[(](?<code>${NAME})[\])])?(?: ?:| - | {2}|\t)`, 'i'),
  // Visual Studio's form, whose code may be any name.
  new RegExp(String.raw`^(?<level>${LEVEL}) (?<code>${NAME}) : `, 'i'),
  new RegExp(
    String.raw`^(?<level>[Ee]rror|[Ww]arning|[Ii]nfo|[Nn]ote) (?=\S{0,100}?(?:[\d_/.-]|[a-z][A-Z]))(?<code>${NAME}): `,
  ),
  // Intel's compilers, and others that number their messages.
  new RegExp(String.raw`^(?:catastrophic )?(?<level>${LEVEL}) (?<code>#?\d{1,6}(?:-D)?) ?: `, 'i'),
  new RegExp(String.raw`^(?<code>${NAME}) [[(](?<level>${LEVEL})[\])]: `, 'i'),
  // Too common as words to count anywhere else.
  /^\[(?<level>high|medium|low|[EWI])\]/i,
  /^(?<level>HIGH|MEDIUM|LOW|err): /,
  new RegExp(String.raw`^[[(](?<level>${LEVEL})(?:/\d)?[\])]`, 'i'),
  new RegExp(String.raw`^(?<level>${LEVEL}) (?=[a-z]{1,10}-?\d{2,5}\b|[a-z]+-[\w-]+:)`, 'i'),
  /^(?<level>ERROR|WARN(?:ING)?|INFO|FATAL) |^(?<letter>[CRWEFI]): (?:\[Correct(?:able|ed)\])?/,
  new RegExp(String.raw`^(?<code>${NUMBERED})(?:/[\w-]+){0,3}(?:\[[a-z]+\])?(?::|(?= ))(?: \[\*\])?`),
  new RegExp(String.raw`^[[(](?<code>${NUMBERED})(?:\([\w-]+\)(?:, [\w.]*)?)?[\])]`),
];
const LEADING_NAMES = [
  // Checkstyle in Maven, then RuboCop, Vale and names with a hyphen.
  /^\([a-z]+\) (?<code>[A-Z]\w+): /,
  /^(?<code>[A-Z]\w+\/[A-Z]\w+|[a-z]+(?:-[a-z]+)+(?:\[[\w-]+\])?|[a-z]+\[[\w-]+\]): /,
  /^(?<code>[A-Za-z][\w-]+\.[A-Z][\w-]+):(?![\s:])/,
  new RegExp(String.raw`^\[(?<code>${NAME})\]:? `),
];
const TRAILING = [
  new RegExp(String.raw` [[(](?<level>${LEVEL})(?:/(?<code>${NAME}))?[\])]$`, 'i'),
  new RegExp(String.raw` \[(?:identifier=)?(?<code>${NAME})(?:,[\w,.-]{1,200})?\](?: \[\d\])?$`),
  new RegExp(String.raw`(?<! word|fix:) \((?<code>(?=.{3}\S{0,100}$)${NAME})\)$`),
  / [-•] (?<code>[a-z]+(?:_[a-z]+)+)$/,
];
/** Messages that begin with a kind of error. Those words stay, since they say what went wrong. */
const KINDS_OF_ERROR = [
  /^(?:SyntaxError|Parsing error)\b|^[A-Z]\w*Error:/,
  /^(?:runtime|type|compile|catastrophic|internal compiler) error:/i,
  // make and the shells
  /^\*\*\* |^syntax error\b|^unexpected EOF /,
  // libxml2
  /^(?:\S+ ){1,4}error :/,
];
const TAIL_LENGTH = 350;

/** Finds the severity and the code, at either end of what follows a place. */
export function messagePartsOf(text: string, given: Omit<MessageParts, 'message'> = {}): MessageParts {
  let { code } = given;
  let stated: string | undefined;
  let message = text.replace(/^[\s:,]*(?:[-•] )?/, '').trimEnd();
  const takes = (match: RegExpExecArray | null): match is RegExpExecArray => {
    const found = match?.groups;
    const word = found?.level ?? found?.letter;
    if (!found || (word !== undefined && stated !== undefined) || (found.code !== undefined && code !== undefined))
      return false;
    stated ??= word;
    code ??= found.code;
    return true;
  };

  const takeLeading = (patterns: readonly RegExp[]): void => {
    for (const pattern of patterns) {
      const match = pattern.exec(message);
      if (takes(match)) message = message.slice(match[0].length).replace(/^[\s:]*(?:- )?/, '');
    }
  };
  // Level and code come in either order. A name at the start is a code only if the end has none.
  takeLeading(LEADING);
  takeLeading(LEADING);
  for (const pattern of TRAILING) {
    const match = pattern.exec(message.slice(-TAIL_LENGTH));
    if (takes(match)) message = message.slice(0, -match[0].length).trimEnd();
  }
  takeLeading(LEADING_NAMES);
  // Pylint gives a rule's name as well as its number.
  if (/^[CRWEFI]\d{4}$/.test(code ?? '')) message = message.replace(/ \([a-z-]{1,100}\)$/, '');
  const level =
    stated ??
    given.level ??
    (KINDS_OF_ERROR.some((kind) => kind.test(message)) || code === 'invalid-syntax' ? 'error' : undefined);
  return { level: level?.toLowerCase(), code, message };
}
