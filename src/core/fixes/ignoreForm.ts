import { escapePattern } from '../text/patterns';

const RULES = '${rules}';
const RULE = String.raw`[\w@](?:[\w@/.-]*\w)?(?:\([\w@/.-]*\))?`;
const WHOLE_RULE = new RegExp(`^${RULE}$`);

export interface IgnoreForm {
  write(rules: readonly string[]): string;
  /** The rules in a comment's text, and where they end. A comment with none ignores everything. */
  read(text: string): { readonly rules: readonly string[]; readonly end: number } | undefined;
}

/** Whether a name can stand in a list of rules, and cannot end the comment. */
export const isRuleName = (name: string): boolean => WHOLE_RULE.test(name);

/**
 * Writes and recognises the text of an ignore comment, from a form such as `noqa: ${rules}`.
 * @param isFirst whether the form counts only at the start of a comment, and not after a further `#`
 */
export function ignoreForm(form: string, separator: string, isFirst: boolean): IgnoreForm {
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
