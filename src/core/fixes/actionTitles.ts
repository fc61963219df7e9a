/** A quoted name. The quote must open and close at a word's edge, or "Don't" would open one. */
const QUOTED = /(?<![\p{L}\p{N}])(?:'.*?'|".*?"|`.*?`|‘.*?’|“.*?”|«.*?»|<\S+>)(?![\p{L}\p{N}])/gu;
/** An identifier, as opposed to an ordinary word: it has an inner capital, a digit or inner punctuation. */
const IDENTIFIER = /\p{Ll}\p{Lu}|[\p{N}_$@/\\]|\p{L}[.:]+\p{L}/u;
const SENTENCE = /\p{L}{2} \p{L}{2}/u;
/** A quoted comment or annotation defines the fix, so it is not treated as a name. */
const DIRECTIVE = /^.(#\s|\/[/*])|^@\p{L}+$/u;
/** A title that is the statement to be added, as Pyright's are. */
const IMPORT_STATEMENT = /^(from [\p{L}\p{N}_.]+ )?import [\p{L}\p{N}_.]+( as [\p{L}\p{N}_]+)?$/u;
const NAME = '…';

function withoutQuoted(title: string): string {
  return title.replace(QUOTED, '');
}

export function quotedIn(title: string): string[] {
  return (title.match(QUOTED) ?? []).map((quoted) => quoted.slice(1, -1));
}

/** TypeScript words one fix in two ways, by whether the file already imports from the module. */
function inOneWording(title: string): string {
  return title.replace(/^Update import from /, 'Add import from ');
}

/**
 * A code action's title without the names in it. Titles of one shape are the same fix.
 * @param subject the text that the problem is on, which a title may name without quotes
 */
export function shapeOf(given: string, subject: string): string {
  if (IMPORT_STATEMENT.test(given)) return `import ${NAME}`;
  const title = inOneWording(given);
  const unlessSentence = (part: string): string => (SENTENCE.test(part) && part !== subject.trim() ? part : NAME);
  const unquoted = title.replace(QUOTED, (quoted) => (DIRECTIVE.test(quoted) ? quoted : NAME));
  // "Remove unused import: os" and "Import List (java.util)" end in names, but not "Linter: Disable for this line".
  const words = unquoted
    .replace(/(?<=: )(?!.*: ).+$/, unlessSentence)
    .replace(/(?<=\().+(?=\))/, unlessSentence)
    .split(/([\s,]+)/);
  // A subject such as `import` may also be a word of the title, so it counts only where nothing else is the name.
  const isNamed = title.includes(': ') || (unquoted !== title && !title.endsWith(` ${subject.trim()}`));
  const named = isNamed ? -1 : words.findLastIndex((word, index) => index > 0 && word === subject.trim());
  const isName = (word: string): boolean => IDENTIFIER.test(word) && !DIRECTIVE.test(word);
  return words.map((word, index) => (index === named || isName(word) ? NAME : word)).join('');
}

export interface Titled {
  readonly title: string;
  readonly shape: string;
  /** The text under the action's problem. */
  readonly subject?: string;
}

/**
 * Picks the offered action that is like the model. Among several, it takes only the one that makes the same choice,
 * such as the same module to import from. It never guesses.
 */
export function pickLike<T extends Titled>(offered: readonly T[], model: Titled): T | 'none' | 'ambiguous' {
  const candidates = candidatesAmong(offered, model);
  if (candidates.length === 0) return 'none';
  const sameTitle = candidates.filter(({ title }) => title === model.title);
  const sameChoice = candidates.filter((action) => choiceOf(action) === choiceOf(model));
  return [candidates, sameTitle, sameChoice].find(({ length }) => length === 1)?.[0] ?? 'ambiguous';
}

/** The actions that are like the model, plus those that have a plain word where the model has a name. */
export function candidatesAmong<T extends Titled>(offered: readonly T[], model: Titled): T[] {
  const isLike = ({ title, shape }: Titled): boolean => shape === model.shape || title === model.title;
  const slots = model.shape.split(' ');
  const isRival = ({ shape }: Titled): boolean => {
    const words = shape.split(' ');
    return (
      words.length === slots.length &&
      words.every((word, at) => word === slots[at] || (slots[at] === NAME && /^\p{L}+$/u.test(word)))
    );
  };
  return offered.some(isLike) ? offered.filter((action) => isLike(action) || isRival(action)) : [];
}

/** The title without the problem's subject, which leaves the choice that the action makes. */
function choiceOf({ title, subject }: Titled): string {
  const words = inOneWording(title).split(/([^\p{L}\p{N}_$]+)/u);
  const named = words.lastIndexOf(subject ?? NAME);
  return words.map((word, at) => (at === named ? NAME : word)).join('');
}

/** The distinct fixes among several markers' actions: one per shape, or per title if a marker has two of a shape. */
export function modelsAmong<T extends Titled>(offers: readonly (readonly T[])[]): T[] {
  const byTitle = new Map<string, T>();
  const byShape = new Map<string, T>();
  for (const offered of offers) {
    for (const action of offered) {
      const hasSibling = offered.some((other) => other !== action && other.shape === action.shape);
      const models = hasSibling ? byTitle : byShape;
      const key = hasSibling ? action.title : action.shape;
      if (!models.has(key)) models.set(key, action);
    }
  }
  return [...[...byShape.values()].filter(({ title }) => !byTitle.has(title)), ...byTitle.values()];
}

const AI_ID =
  /copilot|chat|(^|[._-])(ai|llm|cline|cody|augment)([._-]|$)|^continue\.|codeium|windsurf|tabnine|gemini|claude|amazonq|kilo-?code|codegpt|^tabby/i;
const AI_TITLE =
  /\b(Copilot|AI|LLM|Chat|Gemini|Claude|Cody|Codeium|Tabnine|Cline|Roo Code|Kilo Code|(with|using) Augment)\b|✨|\$\(sparkle\)/;

const SHOWING_ID = /^vscode\.open|^workbench\.action\.open|(open|show)\w*(doc|url|link|help|rule|setting)/i;
const SHOWING_TITLE =
  /^([^:]+: )?(show|open|view|read|see|explain|learn more|search|go to|more info(rmation)?|details about)\b/i;

const WHOLE_FILE_TITLE =
  /^([^:]+: )?fix all\b|\b(for|in|throughout) (the |this )?(entire |whole |current )?(file|document)\b/i;

export function isAiAction(title: string, ids: readonly string[]): boolean {
  return AI_TITLE.test(withoutQuoted(title)) || ids.some((id) => AI_ID.test(id));
}

/** Whether an action that is only a command merely shows something, such as a rule's documentation. */
export function onlyShows(title: string, commandId: string): boolean {
  return SHOWING_ID.test(commandId) || SHOWING_TITLE.test(withoutQuoted(title));
}

/** Whether applying the action once fixes every problem of its kind in the file. */
export function isForWholeFile(title: string): boolean {
  return WHOLE_FILE_TITLE.test(withoutQuoted(title));
}
