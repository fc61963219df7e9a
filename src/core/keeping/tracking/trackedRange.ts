import type { Anchor } from '../../model/text/anchor';
import type { Lines } from '../../model/text/lines';
import { rangeOf, type Range } from '../../model/text/range';

export interface TrackStyle {
  /** The range covers its whole line, not exact columns. */
  readonly wholeLine: boolean;
  /** When its text is deleted, the range stays where the edit left it instead of getting lost. */
  readonly survivesDeletion: boolean;
  /** The range keeps its place in a few earlier versions of the text, and goes back there if one of them returns. */
  readonly keepsHistory: boolean;
}

const MAX_PAST = 4;
const NO_PAST: readonly Anchor[] = [];

/** The mutable position of one marker. Plain numbers, because a keystroke may shift ten thousand of them. */
export class TrackedRange {
  startLine = 0;
  startColumn = 0;
  endLine = 0;
  endColumn = 0;
  /** The range has changed since `takePlacements` last reported it. */
  isDirty = false;
  /** The last certain place, while the range needs re-anchoring. */
  sought: Anchor | undefined;
  /** While sought: the line and column numbers are meaningless. */
  isLost = false;
  /** While lost: the range returns only if the text becomes exactly that of `sought`. */
  isRetired = false;
  /** The place before edits removed part of the range, for when they are undone. */
  intact: Anchor | undefined;
  /** The text that was left when the range's line was deleted with nothing inserted. It rules out look-alikes. */
  remains: Lines | undefined;
  /** The place when the text was last saved, or else when tracking began. */
  saved: Anchor | undefined;
  /** The place before a change on disk moved the range to a reworded line. */
  origin: Anchor | undefined;
  /** The last few values of `sought`. */
  past = NO_PAST;

  constructor(
    readonly id: string,
    readonly style: TrackStyle,
    range: Range,
  ) {
    this.range = range;
  }

  remember(anchor: Anchor): void {
    if (this.style.keepsHistory && this.past.at(-1) !== anchor) this.past = [...this.past.slice(1 - MAX_PAST), anchor];
  }

  /** A remembered place whose text is the current one again. */
  placeIn(isCurrent: (lines: Lines) => boolean): Anchor | undefined {
    if (!this.intact && !this.style.keepsHistory) return undefined;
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
