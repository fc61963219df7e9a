import { locatedLineOf, type LocatedLine } from './locatedLine';
import { endOfRun } from './passages';

const MAX_WRAPPED_LINES = 10;

export interface Continuation {
  /** The index after the finding's last line. */
  readonly end: number;
  /** The rest of its message, which may end in its code. */
  readonly said: string;
  /** What follows the message and its code. */
  readonly details: string;
  /** The first line holds no part of the message. */
  readonly isWhole?: boolean;
}

/** The lines that continue a finding's message. Most tools only quote the source there. */
export function continuationOf(
  lines: readonly string[],
  start: number,
  text: string,
  { path, rest }: LocatedLine,
): Continuation {
  const indented = (pattern: RegExp): [number, string] => {
    const end = endOfRun(lines, start + 1, (line) => pattern.test(line));
    return [
      end,
      lines
        .slice(start + 1, end)
        .map((line) => line.replace(/^\s+/, '\n  '))
        .join(''),
    ];
  };
  if (/\.go$/i.test(path)) {
    const [end, details] = indented(/^\t+(?:have|want) /);
    const [code = ''] = / \((?:compile|typecheck)\)$/.exec(details) ?? [];
    return { end, said: code, details: details.slice(0, details.length - code.length) };
  }
  // pydocstyle
  if (
    /^ (?:at module level|in (?:public|private) .{1,300}):$/.test(rest) &&
    /^\s+D\d{3}: /.test(lines[start + 1] ?? '')
  )
    return { end: start + 2, said: lines[start + 1] ?? '', details: '', isWhole: true };
  // Pyright
  if (/^ {2}\S/.test(text) && /^ - \w+: /.test(rest)) {
    const [end, said] = indented(/^\s{4,}\S/);
    return { end, said, details: '' };
  }
  // mypy with --pretty wraps a message, and then quotes and underlines the source.
  if (/\.pyi?$/i.test(path) && rest.startsWith(': error:')) {
    const below = lines.slice(start + 1, start + MAX_WRAPPED_LINES);
    const quote = below.findIndex((line) => !/^\S/.test(line));
    const wrapped = /^ {4,}\^[~.]*$/.test(below[quote + 1] ?? '') ? below.slice(0, Math.max(quote, 0)) : [];
    if (!wrapped.some(locatedLineOf))
      return { end: start + 1 + wrapped.length, said: wrapped.map((line) => ` ${line}`).join(''), details: '' };
  }
  return { end: start + 1, said: '', details: '' };
}
