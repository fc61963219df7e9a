import type { Lines } from './lines';
import type { Range } from './range';

/** A range with the text that it refers to. It never goes stale, so the range can be looked for in any later text. */
export interface Anchor {
  readonly lines: Lines;
  readonly range: Range;
  /** The marker's place before the unsaved edits that `lines` holds, in case they are discarded. */
  readonly saved?: Anchor | undefined;
  /** The marker's place before a change on disk moved it to a reworded line, in case the original line returns. */
  readonly origin?: Anchor | undefined;
}

/** An anchor in a text of which only a few lines are known, starting at `firstLine`. The lines before are blank. */
export function anchorAmong(known: Lines, firstLine: number, range: Range): Anchor {
  return { lines: [...new Array<string>(Math.max(0, firstLine)).fill(''), ...known], range };
}

/** What a marker remembers of its line. */
export function excerptOf(line: string): string {
  return line.trim().slice(0, 300);
}
