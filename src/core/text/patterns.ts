/** The source of a regular expression that matches just this text. */
export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** Like `escapePattern`, but matches any letter case inside a case-sensitive pattern. */
export function anyCasePattern(text: string): string {
  return escapePattern(text).replace(/\p{L}/gu, (letter) => {
    const cases = new Set([letter, letter.toLowerCase(), letter.toUpperCase()]);
    return `(?:${[...cases].join('|')})`;
  });
}
