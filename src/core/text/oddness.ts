// Bytes read in the wrong code page give text that no language has: symbols inside words, capitals after small
// letters, two scripts in one word.

const HIGH_LETTER = String.raw`[^\P{L}\0-\x7f]`;
const CJK = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}ー]`;
/** Of a script that puts spaces between its words. */
const LETTER = String.raw`[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}]`;
const SYMBOL = String.raw`[^\p{L}\p{M}\0-\x7f\u3000-\u303f\uff00-\uff60]`;
const BOX = String.raw`[\u2500-\u259f]`;
const JOINT = String.raw`(?![─═█░])${BOX}`;

/** Each matches at most a few characters, and counts as often as it matches. */
const SIGNS = (
  [
    [String.raw`[\ufffd\x80-\x9f\p{Co}]`, 5],
    [String.raw`[‚ƒ†‡ˆ‰˜¤¦¨¯¸ÿŸŠšŽž⌐⌠⌡∙‗\xad\uff61-\uff9f]`, 1],
    [String.raw`(?<=${LETTER})(?![’´–—·×])${SYMBOL}(?=${LETTER})`, 2],
    [String.raw`(?<=${LETTER})(?![’‘”“»«›…™®©²³°´–—·×\xa0])${SYMBOL}`, 1],
    [String.raw`(?![‘’“„«»‹¿¡…§°©€£±´–—·×•\xa0])${SYMBOL}(?=${LETTER})`, 1],
    [String.raw`${JOINT}(?=${JOINT})`, 1],
    [String.raw`(?<=\p{Ll})(?=${HIGH_LETTER})\p{Lu}|(?<=\p{Ll})(?<=${HIGH_LETTER})\p{Lu}`, 2],
    [String.raw`(?<=\p{Lu}{2})(?=${HIGH_LETTER})(?!ß)\p{Ll}|(?<=\p{Lu})(?=${HIGH_LETTER})\p{Lu}(?=\p{Ll})`, 1],
    [String.raw`\p{sc=Latin}(?=[\p{sc=Cyrillic}\p{sc=Greek}])|[\p{sc=Cyrillic}\p{sc=Greek}](?=\p{sc=Latin})`, 2],
    [String.raw`[À-ž](?=[À-ž]{2})|[ÂÃ](?=[^\0-\x7f])`, 2],
    [String.raw`(?<=[a-zA-Z])${CJK}(?!${CJK})|(?<!${CJK})${CJK}(?=[a-zA-Z])`, 2],
    [String.raw`\p{sc=Han}(?= \p{sc=Han})`, 1],
  ] as const
).map(([source, weight]) => ({ source, weight }));

let patterns: { readonly pattern: RegExp; readonly weight: number }[] | undefined;

/** Zero for ordinary text in any language, and more the more it looks wrongly decoded. */
export function oddnessOf(text: string): number {
  patterns ??= SIGNS.map(({ source, weight }) => ({ pattern: new RegExp(source, 'gu'), weight }));
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const unclosedQuotes = Math.max(count(/„/g) - count(/[“”]/g), 0);
  return patterns.reduce((sum, { pattern, weight }) => sum + weight * count(pattern), unclosedQuotes);
}
