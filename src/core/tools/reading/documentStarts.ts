/** Logs also have lines that begin with a bracket: `[javac]`, `[ 50%]`, `<stdin>:1`. */
export const DOCUMENT_START = /^(?:\{\s*(?:["}]|$)|\[\s*(?:[{\]]|$)|<[?!]|<[\w:.-]*$|<[a-z][\w:.-]*(?:[\s/]|>(?!:)))/i;

/** A line with carets below it is source that a tool quotes. */
const QUOTED = /^.*\r?\n[ \t]*\^[~^]*[ \t]*(?:\r?\n|$)/;
const HEAD_LENGTH = 500;

/** The next place at or after `from` where a line may begin a JSON or XML document, with the text that follows. */
export function nextDocumentStart(text: string, from = 0): { start: number; head: string } | undefined {
  // With colours on, a tool may reset them before its report.
  // eslint-disable-next-line no-control-regex -- The escape character.
  const brackets = /^(?:\x1b\[\d{0,3}m){0,5}[ \t]*[<[{]/gm;
  brackets.lastIndex = from;
  while (brackets.test(text)) {
    const start = brackets.lastIndex - 1;
    const head = text.slice(start, start + HEAD_LENGTH);
    if (DOCUMENT_START.test(head) && !QUOTED.test(head)) return { start, head };
  }
  return undefined;
}
