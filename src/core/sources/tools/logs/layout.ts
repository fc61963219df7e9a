import type { Lines } from '../../../model/text/lines';
import type { RawFinding } from '../reading/rawReport';

/** Reads one way of printing findings. The lines have no colours or CI timestamps. */
export type Layout = (lines: readonly string[]) => readonly LayoutMatch[];

/** A range of lines that a layout has read. No other layout reads them. */
export interface LayoutMatch {
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
  /** None for lines that only look like findings, such as a summary. */
  readonly findings: readonly RawFinding[];
}

/** The index of the first line from `start` on for which `belongs` is false, or else the number of lines. */
export function skipWhile(lines: readonly string[], start: number, belongs: (line: string) => boolean): number {
  let end = start;
  while (end < lines.length && belongs(lines[end] ?? '')) end++;
  return end;
}

/** Tries `read` at each line that no earlier match has covered. */
export function matchLines(
  lines: readonly string[],
  read: (line: string, index: number) => LayoutMatch | undefined,
): LayoutMatch[] {
  const matches: LayoutMatch[] = [];
  for (let index = 0; index < lines.length;) {
    const line = lines[index];
    const match = line ? read(line, index) : undefined;
    if (match) matches.push(match);
    index = Math.max(match?.end ?? 0, index + 1);
  }
  return matches;
}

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
export function noiseLines(lines: Lines, pattern: RegExp, from: number, to: number): LayoutMatch[] {
  return indexesOf(lines.slice(from, to), pattern).map((index) => withoutFindings(from + index, from + index + 1));
}

export function withoutFindings(start: number, end: number): LayoutMatch {
  return { start, end, findings: [] };
}
