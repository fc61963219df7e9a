import { RE2JS } from 're2js';

export type TextTest = (text: string) => boolean;

const ESCAPES_AND_CLASSES = /\\[pPu]\{[^}]*\}|\\.|\[(?:\\.|[^\\\]])*\]/gs;
const REPEAT = /(?<!\()[*+?{]\??/g;
const REPEATED_GROUP = /\)[*+{]/;

/** Contains `text`, or matches `/regex/flags`; a leading `!` negates. Throws on a bad regular expression. */
export function compileTextPattern(pattern: string): TextTest {
  const isNegated = pattern.startsWith('!');
  const body = isNegated ? pattern.slice(1) : pattern;
  if (body === '') return () => true;
  const [, source, flags] = /^\/(.+)\/([imsu]*)$/s.exec(body) ?? [];
  const test = source === undefined ? (text: string) => text.includes(body) : compileExpression(source, flags);
  return (text) => test(text) !== isNegated;
}

/** The extension host cannot interrupt a match, so a pattern that could backtrack heavily runs in RE2. */
export function compileExpression(source: string, flags = ''): TextTest {
  const native = new RegExp(source, flags);
  const outline = source.replace(ESCAPES_AND_CLASSES, 'x');
  const repeatsGroup = REPEATED_GROUP.test(outline);
  const mayBacktrack = repeatsGroup || (outline.match(REPEAT)?.length ?? 0) > 1;
  const expression = mayBacktrack ? inRe2(native) : native;
  if (!expression && repeatsGroup) {
    throw new Error(
      'A pattern that repeats a group could run for ever if it also has a lookaround, a backreference or a count above 1,000',
    );
  }
  return (text) => (expression ?? native).test(text);
}

function inRe2({ source, flags }: RegExp): { test: TextTest } | undefined {
  const inlineFlags = flags.replace('u', '');
  try {
    return RE2JS.compile((inlineFlags && `(?${inlineFlags})`) + RE2JS.translateRegExp(source));
  } catch {
    return undefined;
  }
}
