// "Ignore on these lines": the edits that add a tool's own comment, or add rules to one that is there.
import { getOrCreate, memoize } from '../collections';
import type { CheckDeclaration, IgnoreComment } from '../declarations/checkSchema';
import { escapePattern } from '../model/text/escaping';
import type { Range, TextEdit } from '../model/text/range';
import { contentTypeOf } from '../sources/content/contentTypes';
import { CommentPlaces, indentOf, statementStarts } from '../sources/languages/commentPlaces';
import type { Comment } from '../sources/languages/lexer';
import { toolWithId } from '../sources/tools/catalog';
import { UNREADABLE_FILE } from '../sources/tools/formats/unreadableFile';

/** Any tool's comments that apply to the very next line, and those that skip other comments to reach code. */
const FOR_NEXT_LINE = /next-?line|disable-next|ignore next|biome-ignore /i;
const FOR_NEXT_CODE = /@ts-(?:expect-error|ignore)|^\s*[a-z]+-ignore\b/;

const NO_COMMENT = 'No comment can silence this problem.';
const NO_PLACE = 'A comment cannot be added to this line without changing what it means.';
const TAKEN = 'The line above has another tool’s comment, which must stay next to this line.';
const ALREADY = 'A comment that should ignore this is already there.';

/** The place where rule names are inserted to ignore a line. */
interface Slot {
  readonly offset: number;
  /** The rules that are there already. */
  readonly listed?: readonly string[];
  readonly write: (rules: readonly string[]) => string;
}

/** Whether a check has a comment that can silence a code. */
export function canIgnore(check: CheckDeclaration, code: string | undefined): boolean {
  if (!check.ignoreComment || !code || code === UNREADABLE_FILE || !isRuleName(ruleNameOf(check, code))) return false;
  // A `stoppedEarly` sign that is limited to some files does not rule out its code elsewhere.
  const stops = (check.stoppedEarly ?? []).filter(({ files }) => files === undefined).map((sign) => sign.code);
  return ![...stops, check.ignoreComment.except].some((codes) => codes && new RegExp(`^(?:${codes})$`).test(code));
}

/**
 * For each problem, the edits that ignore it, or a sentence that says why there are none. Problems that share a
 * comment get the same edit, with all their rules.
 * @param check resolved, so that it has the keys of its tool
 */
export function ignoreEdits(
  check: CheckDeclaration,
  path: string,
  text: string,
  problems: readonly { code: string; range: Range }[],
): (TextEdit[] | string)[] {
  const { ignoreComment } = check;
  if (!ignoreComment) return problems.map(() => NO_COMMENT);
  const language = contentTypeOf(path, () => /.*/.exec(text)?.[0] ?? '', []) ?? '';
  const places = new CommentPlaces(text, language, ignoreComment.inTemplates ?? false);
  const slotOf = memoize(slotFinder(ignoreComment, places));

  const rulesAt = new Map<number, Set<string>>();
  const slots = problems.map(({ code, range }) => {
    if (!canIgnore(check, code)) return NO_COMMENT;
    const [slot, rule] = [slotOf(range.startLine), ruleNameOf(check, code)];
    if (typeof slot === 'string') return slot;
    if (slot.listed?.length === 0 || slot.listed?.includes(rule)) return ALREADY;
    getOrCreate(rulesAt, slot.offset, () => new Set<string>()).add(rule);
    return slot;
  });
  return slots.map((slot) => {
    if (typeof slot === 'string') return slot;
    const rules = [...(rulesAt.get(slot.offset) ?? [])].sort();
    return [{ range: places.index.rangeAt(slot.offset, slot.offset), text: slot.write(rules) }];
  });
}

function ruleNameOf(check: CheckDeclaration, code: string): string {
  return toolWithId(check.tool)?.ruleNameOf?.(code) ?? code;
}

function slotFinder(declared: IgnoreComment, places: CommentPlaces): (line: number) => Slot | string {
  const { separator = ', ', covers = 'line', first = false } = declared;
  const [above, atEnd] = [declared.above, declared.atEnd].map((form) => form && ignoreForm(form, separator, first));
  const startOf = covers === 'statement' && above ? statementStarts(places) : (line: number) => line;
  const textOf = ({ textStart, textEnd }: Comment): string => places.text.slice(textStart, textEnd);

  function existing(form: IgnoreForm, comments: readonly Comment[]): Slot | undefined {
    for (const comment of comments) {
      const found = form.read(textOf(comment));
      if (!found) continue;
      const write = (rules: readonly string[]): string => ['', ...rules].join(separator);
      return { offset: comment.textStart + found.end, listed: found.rules, write };
    }
    return undefined;
  }

  function endOf(line: number): number {
    while (covers === 'statement' && line < places.lines.length - 1 && !places.atEnd(line)) line++;
    return line;
  }

  /** The comments above a line that the tool would apply to it, the topmost first. */
  function commentsAbove(line: number): Comment[] {
    const comments = [...places.commentsOn(line - 1)];
    while (covers !== 'line' && isCommentLine(places, --line)) comments.unshift(...places.commentsOn(line - 1));
    return comments;
  }

  return (line) => {
    if (line >= places.lines.length) return NO_PLACE;
    const [start, end] = [startOf(line), endOf(line)];
    if (typeof start === 'string') return start;
    if (places.isHeader(line)) return NO_PLACE;
    const merged =
      (above && existing(above, commentsAbove(start))) || (atEnd && existing(atEnd, places.commentsOn(end)));
    if (merged) return merged;

    const trailing = (atEnd && newAtEnd(places, atEnd, end, first)) || undefined;
    if (!above) return trailing ?? NO_PLACE;
    const isAbove = (pattern: RegExp, below: number): boolean =>
      places.commentsOn(below - 1).some((comment) => pattern.test(textOf(comment)));
    const isTaken = (below: number): boolean => isAbove(FOR_NEXT_LINE, below) || isAbove(FOR_NEXT_CODE, below);
    if (trailing && isTaken(start)) return trailing;
    let top = start;
    while (covers !== 'line' && isTaken(top) && isCommentLine(places, top - 1)) top--;
    // TypeScript looks past line comments only.
    if (isAbove(FOR_NEXT_LINE, top) || (isTaken(top) && places.above(top)?.close)) return TAKEN;
    // Pylint takes a comment on a continued line to be for the line before.
    const fallback = places.language === 'python' ? undefined : trailing;
    return newAbove(places, above, top) ?? fallback ?? NO_PLACE;
  };
}

function isCommentLine(places: CommentPlaces, line: number): boolean {
  return places.lineCommentOn(line) !== undefined && places.code[line]?.trim() === '';
}

function newAbove(places: CommentPlaces, form: IgnoreForm, line: number): Slot | undefined {
  const delimiters = places.above(line);
  if (!delimiters) return undefined;
  const text = places.lines[line] ?? '';
  return {
    offset: places.index.offsetAt(line, text.startsWith('\ufeff') ? 1 : 0),
    write: (rules) => `${indentOf(text)}${delimiters.open}${form.write(rules)}${delimiters.close}\n`,
  };
}

function newAtEnd(places: CommentPlaces, form: IgnoreForm, line: number, isFirst: boolean): Slot | undefined {
  const delimiters = places.atEnd(line);
  if (!delimiters) return undefined;
  const { open, close } = delimiters;
  const comment = (rules: readonly string[]): string => open + form.write(rules) + close;
  // Python's style asks for two spaces, and JSX would show one.
  const gap = open === '# ' ? '  ' : open.startsWith('{') ? '' : ' ';
  const other = places.lineCommentOn(line);
  if (other) {
    // Tools look for their word after a second `#`, but not after a second `//`.
    if (open !== '# ') return undefined;
    // A comment that gives a type must itself stay first.
    const isType = /^\s*type:/.test(places.text.slice(other.textStart, other.textEnd));
    if (isFirst && !isType) return { offset: other.start, write: (rules) => comment(rules) + gap };
  }
  const { length } = (places.lines[line] ?? '').trimEnd();
  if (length === 0) return { offset: places.index.offsetAt(line, Infinity), write: comment };
  return { offset: places.index.offsetAt(line, length), write: (rules) => gap + comment(rules) };
}

const RULES = '${rules}';
const RULE = String.raw`[\w@](?:[\w@/.-]*\w)?(?:\([\w@/.-]*\))?`;
const WHOLE_RULE = new RegExp(`^${RULE}$`);

interface IgnoreForm {
  write(rules: readonly string[]): string;
  /** The rules in a comment's text, and where they end. A comment with none ignores everything. */
  read(text: string): { readonly rules: readonly string[]; readonly end: number } | undefined;
}

/** Whether a name can stand in a list of rules, and cannot end the comment. */
const isRuleName = (name: string): boolean => WHOLE_RULE.test(name);

/**
 * Writes and recognises the text of an ignore comment, from a form such as `noqa: ${rules}`.
 * @param isFirst whether the form counts only at the start of a comment, and not after a further `#`
 */
function ignoreForm(form: string, separator: string, isFirst: boolean): IgnoreForm {
  const [start = ''] = form.split(RULES);
  // `type: ignore[` is the words `type: ignore`, which alone ignore everything, and the opener `[`.
  const words = start.replace(/\W+$/, '');
  const opener = start.slice(words.length).trim();
  const between = separator.trim() === '' ? String.raw`\s+` : String.raw`\s*${loosely(separator.trim())}\s*`;
  const list = String.raw`\s*${loosely(opener)}\s*(${RULE}(?:${between}${RULE})*)`;
  const pattern = new RegExp(String.raw`${isFirst ? '^' : '(?:^|#)'}\s*${loosely(words)}(?![\w-])(?:${list})?`, 'i');
  return {
    write: (rules) => form.replace(RULES, () => rules.join(separator)),
    read(text) {
      const match = pattern.exec(text);
      if (!match) return undefined;
      const rules = form.includes(RULES) ? match[1]?.split(new RegExp(between)) : undefined;
      return { rules: rules ?? [], end: match.index + match[0].length };
    },
  };
}

function loosely(text: string): string {
  return text
    .split(' ')
    .map((word) => escapePattern(word))
    .join(String.raw`\s*`);
}
