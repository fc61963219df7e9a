import type { Lines } from '../../../text/lines';
import type { Passage } from '../layout';

/** The index of the first line from `from` on that matches, or else `to`. */
export function seek(lines: Lines, pattern: RegExp, from: number, to = lines.length): number {
  let index = Math.min(from, to);
  while (index < to && !pattern.test(lines[index] ?? '')) index++;
  return index;
}

export function indexesOf(lines: Lines, pattern: RegExp): number[] {
  const indexes: number[] = [];
  for (const [index, line] of lines.entries()) if (pattern.test(line)) indexes.push(index);
  return indexes;
}

/** Each line that matches, with those up to the next. */
export function blocksOf(lines: Lines, heading: RegExp): { heading: string; body: Lines }[] {
  return indexesOf(lines, heading).map((start, index, starts) => ({
    heading: lines[start] ?? '',
    body: lines.slice(start + 1, starts[index + 1]),
  }));
}

export function linesBefore(lines: Lines, pattern: RegExp): Lines {
  return lines.slice(0, seek(lines, pattern, 0));
}

/** Takes the runner's own progress lines, so that no other layout reads them as findings. */
export function chatter(lines: Lines, pattern: RegExp, from: number, to: number): Passage[] {
  return indexesOf(lines.slice(from, to), pattern).map((index) => silent(from + index, from + index + 1));
}

export function silent(start: number, end: number): Passage {
  return { start, end, findings: [] };
}
