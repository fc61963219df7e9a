import type { Passage } from './layout';

/** The index of the first line from `start` on that does not belong, or else the end. */
export function endOfRun(lines: readonly string[], start: number, belongs: (line: string) => boolean): number {
  let end = start;
  while (end < lines.length && belongs(lines[end] ?? '')) end++;
  return end;
}

/** Tries `read` at each line that no earlier passage has covered. */
export function passagesIn(
  lines: readonly string[],
  read: (line: string, index: number) => Passage | undefined,
): Passage[] {
  const passages: Passage[] = [];
  for (let index = 0; index < lines.length;) {
    const line = lines[index];
    const passage = line ? read(line, index) : undefined;
    if (passage) passages.push(passage);
    index = Math.max(passage?.end ?? 0, index + 1);
  }
  return passages;
}
