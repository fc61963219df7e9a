import type { Passage } from './layout';

/** The index of the first line from `start` on for which `belongs` is false, or else the number of lines. */
export function endOfRun(lines: readonly string[], start: number, belongs: (line: string) => boolean): number {
  let end = start;
  while (end < lines.length && belongs(lines[end] ?? '')) end++;
  return end;
}

/** Tries `read` at each line that no earlier match has covered. */
export function passagesIn(
  lines: readonly string[],
  read: (line: string, index: number) => Passage | undefined,
): Passage[] {
  const matches: Passage[] = [];
  for (let index = 0; index < lines.length;) {
    const line = lines[index];
    const match = line ? read(line, index) : undefined;
    if (match) matches.push(match);
    index = Math.max(match?.end ?? 0, index + 1);
  }
  return matches;
}
