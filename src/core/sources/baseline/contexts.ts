import { groupBy, memoize } from '../../collections';
import type { Lines } from '../../model/text/lines';
import { hashOfLine } from './fingerprint';

/**
 * Tells equal problems apart: short hashes of the headings that enclose a line, of the line above and of the line
 * below, such as `1a2b.3c4d.5e6f`. A part is empty if there is no such line. At either end of a file, `-` and the
 * second line on the other side stand in for the neighbour.
 */
export type Context = string;

export const EMPTY_CONTEXT: Context = '..';

const WORD = /[\p{L}\p{N}]/u;
const MAX_NEIGHBOUR_DISTANCE = 20;

/** The parts that two contexts may share, from the best evidence to none. */
const SHARED_PARTS = [[0, 1, 2], [0, 1], [0, 2], [1, 2], [0], [1], [2], []];

/** Headings are found by indentation, which needs no language server and so is the same on the command line. */
export function contextsIn(lines: Lines): (line: number) => Context {
  let headings: number[] | undefined;
  return memoize((line: number) => {
    headings ??= headingsOf(lines);
    let enclosing = '';
    for (let at = headings[line] ?? -1; at >= 0; at = headings[at] ?? -1) enclosing += lines[at] ?? '';
    const [above, below] = [neighboursOf(lines, line, -1, 2), neighboursOf(lines, line, 1, 2)];
    const partOf = ([nearest]: string[], [, second]: string[]): string => nearest ?? (second ? `-${second}` : '');
    return [enclosing && shortHashOf(enclosing), partOf(above, below), partOf(below, above)].join('.');
  });
}

/** Whether one of the lines that a context was made from is still near a line. */
export function isNear(context: Context, lines: Lines, line: number): boolean {
  const near = [-1, 1].flatMap((step) => neighboursOf(lines, line, step, MAX_NEIGHBOUR_DISTANCE));
  return context.split(/[.-]/).some((part) => near.includes(part));
}

/** The hashes of the nearest lines in one direction that have a word. */
function neighboursOf(lines: Lines, line: number, step: number, count: number): string[] {
  const hashes: string[] = [];
  for (let distance = 1; distance <= MAX_NEIGHBOUR_DISTANCE && hashes.length < count; distance++) {
    const text = lines[line + step * distance] ?? '';
    if (WORD.test(text)) hashes.push(shortHashOf(text));
  }
  return hashes;
}

function shortHashOf(text: string): string {
  return hashOfLine(text).slice(0, 4);
}

/** For each line, the nearest one above it that is indented less, or -1. */
function headingsOf(lines: Lines): number[] {
  const indents = lines.map((text) => text.length - text.trimStart().length);
  const headings: number[] = [];
  let last = -1;
  lines.forEach((text, line) => {
    let heading = last;
    while (heading >= 0 && (indents[heading] ?? 0) >= (indents[line] ?? 0)) heading = headings[heading] ?? -1;
    headings.push(heading);
    // A line such as `): void {` only ends a heading.
    if (WORD.test(text) && !/^\s*[)\]}]/.test(text)) last = line;
  });
  return headings;
}

/** How many parts are the same in both and not empty, and how many differ. */
export function compareContexts(a: Context, b: Context): { shared: number; different: number } {
  const others = b.split('.');
  const same = a.split('.').filter((part, index) => part === others[index]);
  return { shared: same.filter(Boolean).length, different: others.length - same.length };
}

interface InContext {
  readonly context: Context | undefined;
}

/** Makes as many pairs as the shorter list allows: first those whose contexts are most alike, then in order. */
export function pairByContext<A extends InContext, B extends InContext>(
  some: readonly A[],
  others: readonly B[],
): Map<A, B> {
  const pairs = new Map<A, B>();
  const left = new Set(others);
  for (const shared of some.length === 1 && others.length === 1 ? [[]] : SHARED_PARTS) {
    if (left.size === 0 || pairs.size === some.length) break;
    const keyOf = (one: InContext): string => shared.map((index) => one.context?.split('.')[index] ?? '?').join('.');
    const waiting = groupBy([...left].reverse(), keyOf);
    for (const one of some) {
      const other = pairs.has(one) ? undefined : waiting.get(keyOf(one))?.pop();
      if (!other) continue;
      pairs.set(one, other);
      left.delete(other);
    }
  }
  return pairs;
}
