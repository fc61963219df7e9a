const WORD = /[^\s'"`()<>[\],]+(?:\(\d+(?:,\d+)*\))?/g;
/** Stands for the repository's path, which may have spaces. */
const TOP = '\0';
/** `src/a.ts`, `a.py:12` and `a.ts(12,3)`, but not `user.name` or `and/or`. */
const FILE = /[\\/].*\.[a-z]\w{0,5}\W?$|\.[a-z]\w{0,5}[:(]\d/i;
const PLACE = /\b(lines?|row|col|column|cell)[ :]{1,2}\d+(?:(?:[-–:]|, | and | to )\d+)*/gi;
const QUOTED_LINE = /^[ >]*\d+ +\|.*$/gm;
const UNION = /(?:"[^"\n]{0,80}"|\b[\w.]{1,80})(?: \| (?:"[^"\n]{0,80}"|[\w.]{1,80}))+/g;

/**
 * A message without what changes although the problem is the same: paths, line numbers, quoted lines, and the order of
 * a union's types.
 * @param top the repository's absolute path
 */
export function comparableMessage(message: string, top: string): string {
  return message
    .replaceAll(top, TOP)
    .replaceAll(top.replaceAll('\\', '/'), TOP)
    .replace(QUOTED_LINE, '')
    .replace(WORD, (word) => (word.includes(TOP) || FILE.test(word.slice(-200)) ? 'path' : word))
    .replace(PLACE, '$1')
    .replace(UNION, (union) => union.split(' | ').sort().join(' | '))
    .replace(/\s*\n\s*/g, '\n')
    .trim();
}
