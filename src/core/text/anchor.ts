import type { Lines } from './lines';
import type { Range } from './range';

/** A range together with the text that it is a range of. It never goes stale, so a marker can always be found again. */
export interface Anchor {
  readonly lines: Lines;
  readonly range: Range;
  /** The marker's place before the unsaved edits that `lines` holds, in case they are discarded. */
  readonly saved?: Anchor | undefined;
  /** Its place before a change on the disk took it to a line with other words, in case its own line returns. */
  readonly origin?: Anchor | undefined;
}

/** The best that can be done when only a few lines of the old text are known, the first of them at `firstLine`. */
export function anchorAmong(known: Lines, firstLine: number, range: Range): Anchor {
  return { lines: [...new Array<string>(Math.max(0, firstLine)).fill(''), ...known], range };
}

/** What a marker remembers of its line. */
export function excerptOf(line: string): string {
  return line.trim().slice(0, 300);
}
