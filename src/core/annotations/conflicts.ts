import { splitLines } from '../text/lines';
import type { LineSpan } from './layout';

/** The lines of each merge conflict, including its delimiters. Git's `conflict-marker-size` can be over 7. */
export function conflictsIn(text: string): LineSpan[] {
  if (!text.includes('<<<<<<<')) return [];
  const conflicts: LineSpan[] = [];
  let start: number | undefined;
  splitLines(text).forEach((line, index) => {
    if (/^<{7,}(\s|$)/.test(line)) start ??= index;
    else if (start !== undefined && /^>{7,}(\s|$)/.test(line)) {
      conflicts.push([start, index]);
      start = undefined;
    }
  });
  return conflicts;
}
