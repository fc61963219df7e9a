import type { Lines } from '../text/lines';
import { rangeOf, type Range } from '../text/range';
import type { Anchor } from '../text/anchor';

export interface TrackStyle {
  /** It belongs to its line's text, not to exact columns. */
  readonly wholeLine: boolean;
  /** When its text is gone, it stays where the edit left it instead of getting lost. */
  readonly clings: boolean;
  /** It keeps some earlier versions of the text, and goes back to its place in any that returns. */
  readonly remembers: boolean;
}

const MAX_PAST = 4;
const NO_PAST: readonly Anchor[] = [];

/** The mutable position of one marker. Plain numbers, because a keystroke may shift ten thousand of them. */
export class Track {
  startLine = 0;
  startColumn = 0;
  endLine = 0;
  endColumn = 0;
  /** It has changed since it was last reported. */
  isDirty = false;
  /** Set while it has to be looked for: where it last was for sure. */
  sought: Anchor | undefined;
  /** While it is sought, whether its numbers mean nothing. */
  isLost = false;
  /** While it is lost, whether it returns only with the very text that it was in. */
  isRetired = false;
  /** Where it was before edits began to remove parts of it, for when they are undone. */
  intact: Anchor | undefined;
  /** While it is lost because its line was deleted and nothing inserted, the text that was left. */
  remains: Lines | undefined;
  /** Where it was when the text was last saved, or else when it was made. */
  saved: Anchor | undefined;
  /** Where it was before a change on the disk took it to a line with other words. */
  origin: Anchor | undefined;
  /** Where it was before each of the last times that it was sought. */
  past = NO_PAST;

  constructor(
    readonly id: string,
    readonly style: TrackStyle,
    range: Range,
  ) {
    this.range = range;
  }

  remember(anchor: Anchor): void {
    if (this.style.remembers && this.past.at(-1) !== anchor) this.past = [...this.past.slice(1 - MAX_PAST), anchor];
  }

  /** Its place in an earlier text, if that is the text again. */
  placeIn(isCurrent: (lines: Lines) => boolean): Anchor | undefined {
    if (!this.intact && !this.style.remembers) return undefined;
    return [this.saved, ...this.past, this.intact].find((anchor) => anchor && isCurrent(anchor.lines));
  }

  get range(): Range {
    return rangeOf(this.startLine, this.startColumn, this.endLine, this.endColumn);
  }

  set range(range: Range) {
    this.startLine = range.startLine;
    this.startColumn = range.startColumn;
    this.endLine = range.endLine;
    this.endColumn = range.endColumn;
  }
}
