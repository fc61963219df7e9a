import { groupBy, memoize } from '../../collections';
import type { Anchor } from '../../model/text/anchor';
import { contentRange, sameLines, type Lines } from '../../model/text/lines';
import { compareEndToStart, sameRange, type Range, type TextEdit } from '../../model/text/range';
import { findOwnLines, searchFor, wordsAt } from './anchorSearch';
import { RecentCuts } from './cutAndPaste';
import { EditImpact, impactOf, removesBlankLine, removesTextOf } from './editImpact';
import { changeOf, mapRange, type Change } from './mapRange';
import { TrackedRange, type TrackStyle } from './trackedRange';

/** Where a marker is now or, if it is lost, where it last was. */
export interface Placement {
  readonly id: string;
  readonly range: Range;
  readonly isLost: boolean;
  /** The text of the range's first line. */
  readonly line: string;
}

/** The strongest impact that one step of edits had on a track. */
interface Touch {
  readonly track: TrackedRange;
  /** The range before the step. */
  readonly range: Range;
  readonly impact: EditImpact;
  readonly change: Change;
}

/**
 * One text and the ranges tracked in it. An edit only shifts numbers and notes which ranges need re-anchoring.
 * `takePlacements` does that later, off the keystroke's path.
 */
export class TrackedText {
  private readonly tracks = new Map<string, TrackedRange>();
  private readonly sought = new Set<TrackedRange>();
  private readonly trimmed = new Set<TrackedRange>();
  /** The sought tracks that are worth another search. */
  private readonly due = new Set<TrackedRange>();
  private readonly cuts = new RecentCuts();
  /** Nothing has changed since `noteSaved`. */
  private isSaved = false;
  /** The text has changed since the markers' origins were last looked for. */
  private mayHoldOrigins = false;
  /** An anchor refers to `lines`, so the next edit must work on a copy. */
  private isShared = false;

  /** @param lines taken over, not copied; `undefined` while the file is gone */
  constructor(private lines: string[] | undefined) {}

  get hasText(): boolean {
    return this.lines !== undefined;
  }

  hasLines(lines: Lines): boolean {
    return this.lines !== undefined && sameLines(lines, this.lines);
  }

  /** Starts to follow a range of the current text. */
  track(id: string, range: Range, style: TrackStyle): void {
    this.untrack(id);
    const track = new TrackedRange(id, style, range);
    track.isDirty = true;
    this.noteSavedPlace(track);
    this.tracks.set(id, track);
  }

  /** Starts to follow a range of some other version of the text. */
  restore(id: string, { saved, origin, ...anchor }: Anchor, style: TrackStyle): void {
    this.untrack(id);
    const track = new TrackedRange(id, style, anchor.range);
    track.saved = saved;
    track.origin = origin;
    this.mayHoldOrigins = true;
    this.tracks.set(id, track);
    this.seek(track, anchor, true);
  }

  /** Counts a marker as lost from `anchor`, and looks for it again only once the text has changed. */
  dismiss(id: string, anchor: Anchor): void {
    const track = this.tracks.get(id);
    if (!track) return;
    this.seek(track, anchor, true);
    this.due.delete(track);
    track.isDirty = false;
  }

  /** Counts a marker as lost until the text is again exactly what it was at `anchor`. */
  retire(id: string, anchor: Anchor): void {
    const track = this.tracks.get(id);
    if (!track) return;
    track.isRetired = true;
    this.seek(track, anchor, true);
  }

  untrack(id: string): void {
    const track = this.tracks.get(id);
    if (!track) return;
    this.tracks.delete(id);
    for (const set of [this.sought, this.trimmed, this.due]) set.delete(track);
  }

  anchorOf(id: string): Anchor | undefined {
    const track = this.tracks.get(id);
    const anchor = track && this.lastAnchorOf(track);
    if (!anchor) return undefined;
    const saved = track.saved?.lines === anchor.lines ? undefined : track.saved;
    return { ...anchor, ...(saved && { saved }), ...(track.origin && { origin: track.origin }) };
  }

  /** Records that the current text is the one on disk, which returns if later edits are discarded. */
  noteSaved(): void {
    if (this.isSaved) return;
    this.returnToKnownPlaces(true);
    this.isSaved = true;
    for (const track of this.tracks.values()) if (!track.sought) this.noteSavedPlace(track);
  }

  /** Replaces the text when the edits are unknown. Returns whether it differs. */
  setText(lines: string[] | undefined): boolean {
    if (lines === this.lines || (lines && this.lines && sameLines(lines, this.lines))) return false;
    for (const track of this.tracks.values()) this.seek(track, this.lastAnchorOf(track), true);
    this.lines = lines;
    this.isShared = this.isSaved = false;
    this.mayHoldOrigins = true;
    this.cuts.clear();
    return true;
  }

  /** Applies the edits of one event, each to the result of the one before. */
  edit(edits: readonly TextEdit[]): void {
    // Edits that come bottom first, as usual, all refer to the same text and count as one step.
    const isOneStep = edits.every((edit, index) => {
      const previous = edits[index - 1];
      return !previous || compareEndToStart(edit.range, previous.range) <= 0;
    });
    const onlyRemoves = edits.every(({ text }) => !/\S/.test(text));
    if (isOneStep) this.step(edits.map(changeOf), onlyRemoves);
    else for (const edit of edits) this.step([changeOf(edit)], onlyRemoves);
  }

  /**
   * Re-anchors the sought ranges, and returns every marker that has changed since the last call.
   * @param isOnDisk the text has no unsaved edits, so a lost line was not deleted by the user
   */
  takePlacements(isOnDisk = false): Placement[] {
    this.returnToKnownPlaces(isOnDisk);
    for (const [track, range] of this.lines ? searchFor(this.due, this.lines) : []) {
      if (isOnDisk) this.noteOrigin(track, range);
      this.place(track, range);
    }
    this.due.clear();
    if (isOnDisk) this.returnToOrigins();
    const placements: Placement[] = [];
    for (const track of this.tracks.values()) {
      if (!track.isDirty) continue;
      track.isDirty = false;
      const { lines, range } = track.sought ?? { lines: this.lines, range: track.range };
      placements.push({ id: track.id, range, isLost: track.isLost, line: lines?.[range.startLine] ?? '' });
    }
    return placements;
  }

  private step(changes: readonly Change[], onlyRemoves: boolean): void {
    const before = this.lines;
    if (!before) return;
    const touched = new Map<TrackedRange, Touch>();
    for (const change of changes) this.move(change, before, touched);
    for (const touch of touched.values()) this.applyImpact(touch);
    const lost = [...touched.values()].filter(({ track }) => track.isLost);
    if (lost.length > 0) this.cuts.clear();
    for (const [change, taken] of groupBy(lost, ({ change }) => change)) this.cuts.note(before, change, taken);

    // A formatter's change of white space can swallow an empty range, whose line is still there.
    const deleted = lost.filter(
      ({ track, range, change }) => track.intact ?? removesTextOf(change, range.startLine, before),
    );

    let lines = this.isShared ? [...before] : before;
    for (const change of changes) lines = splice(lines, change);
    this.lines = lines;
    this.isShared = this.isSaved = false;
    this.mayHoldOrigins = true;

    if (onlyRemoves) for (const { track } of deleted) track.remains = this.sharedLines();
    for (const track of touched.keys()) if (track.style.wholeLine) fitToLine(track, lines);
    for (const [track, range] of this.cuts.takePasted(changes, lines, this.trimmed)) this.place(track, range);
    if (this.sought.size > 0) this.noteNewText(changes, lines);
  }

  private move(change: Change, before: Lines, touched: Map<TrackedRange, Touch>): void {
    const firstLine = change.start.line;
    const lastLine = change.oldEnd.line;
    const addedLines = change.newEnd.line - lastLine;
    for (const track of this.tracks.values()) {
      if (track.endLine < firstLine || track.isLost) continue;
      if (track.startLine > lastLine) {
        if (addedLines === 0) continue;
        track.startLine += addedLines;
        track.endLine += addedLines;
      } else {
        const { range } = track;
        const losesBlankLine = track.intact !== undefined && removesBlankLine(change, range, before);
        const impact = losesBlankLine ? EditImpact.displaced : impactOf(change, range, track.style.wholeLine, before);
        const earlier = touched.get(track);
        if (!earlier || impact > earlier.impact)
          touched.set(track, { track, range: earlier?.range ?? range, impact, change });
        track.range = mapRange(range, change);
      }
      track.isDirty = true;
    }
  }

  /** Must be called before the lines change. */
  private applyImpact({ track, impact, range }: Touch): void {
    if (impact >= EditImpact.doubtful) {
      this.seek(track, track.sought ?? this.bestAnchor(track, range), impact === EditImpact.displaced);
    } else if (impact === EditImpact.trimmed && !track.style.survivesDeletion) {
      track.intact ??= this.anchorAt(range);
      this.trimmed.add(track);
    } else if (impact === EditImpact.retyped) {
      track.intact = undefined;
      this.trimmed.delete(track);
    }
  }

  /** A line that was deleted letter by letter is remembered whole, not by its last letter. */
  private bestAnchor({ intact }: TrackedRange, range: Range): Anchor {
    const anchor = this.anchorAt(range);
    const lengthOf = ({ lines, range }: Anchor): number => lines[range.startLine]?.trim().length ?? 0;
    return intact && lengthOf(anchor) * 2 < lengthOf(intact) ? intact : anchor;
  }

  private seek(track: TrackedRange, anchor: Anchor | undefined, isLost: boolean): void {
    if (!anchor) return;
    track.sought = anchor;
    track.remember(anchor);
    track.isLost ||= isLost && !track.style.survivesDeletion;
    track.isDirty = true;
    this.sought.add(track);
    this.due.add(track);
  }

  private place(track: TrackedRange, range: Range): void {
    track.range = range;
    track.sought = track.intact = track.remains = undefined;
    track.isLost = track.isRetired = false;
    track.isDirty = true;
    for (const set of [this.sought, this.trimmed, this.due]) set.delete(track);
    if (this.isSaved) this.noteSavedPlace(track);
  }

  /**
   * Marks sought tracks as due for a search: after typing only if it completes their line, and after larger edits
   * always.
   */
  private noteNewText(changes: readonly Change[], lines: Lines): void {
    const isMoreThanTyping = changes.length > 1 || changes.some(({ edit }) => edit.text.trim().length > 1);
    const typedLine = lines[changes[0]?.start.line ?? 0]?.trim();
    for (const track of this.sought) {
      const { sought } = track;
      if (isMoreThanTyping || track.isRetired || sought?.lines[sought.range.startLine]?.trim() === typedLine)
        this.due.add(track);
    }
  }

  /** Puts tracks back at remembered places when an undo, a revert or a branch switch restores an earlier text. */
  private returnToKnownPlaces(isOnDisk: boolean): void {
    const { lines } = this;
    if (!lines) return;
    const isCurrent = memoize((earlier: Lines) => sameLines(earlier, lines));
    for (const track of this.tracks.values()) {
      const known = track.placeIn(isCurrent);
      if (!known || !(track.sought || track.intact || !sameRange(known.range, track.range))) continue;
      // A return to the saved text has only discarded edits.
      if (isOnDisk && known !== track.saved) this.noteOrigin(track, known.range);
      this.place(track, known.range);
    }
  }

  private noteOrigin(track: TrackedRange, range: Range): void {
    const { sought, style } = track;
    if (style.keepsHistory && sought && wordsAt(sought) !== wordsAt({ lines: this.lines ?? [], range }))
      track.origin ??= sought;
  }

  /** Moves a track back from a reworded line to its original line, if that has returned. */
  private returnToOrigins(): void {
    const { lines } = this;
    if (!lines || !this.mayHoldOrigins) return;
    this.mayHoldOrigins = false;
    const away = [...this.tracks.values()].filter(({ origin }) => origin);
    const found = findOwnLines(
      away.flatMap(({ origin }) => origin ?? []),
      lines,
    );
    for (const track of away) {
      const range = track.origin && found.get(track.origin);
      if (!range) continue;
      track.origin = undefined;
      this.place(track, track.style.wholeLine ? contentRange(range.startLine, lines[range.startLine] ?? '') : range);
    }
  }

  private noteSavedPlace(track: TrackedRange): void {
    if (track.style.keepsHistory && this.lines) track.saved = this.anchorAt(track.range);
  }

  private lastAnchorOf(track: TrackedRange): Anchor | undefined {
    return track.sought ?? (this.lines && this.anchorAt(track.range));
  }

  private anchorAt(range: Range): Anchor {
    return { lines: this.sharedLines(), range };
  }

  private sharedLines(): Lines {
    this.isShared = true;
    return this.lines ?? [];
  }
}

/** Keeps the start column: if two lines are joined and split again, it tells which half the marker is in. */
function fitToLine(track: TrackedRange, lines: Lines): void {
  if (track.isLost) return;
  const content = contentRange(track.startLine, lines[track.startLine] ?? '');
  track.range = track.startColumn < content.endColumn ? { ...content, startColumn: track.startColumn } : content;
}

function splice(lines: string[], { start, oldEnd, inserted }: Change): string[] {
  const head = (lines[start.line] ?? '').slice(0, start.column);
  const tail = (lines[oldEnd.line] ?? '').slice(oldEnd.column);
  const fresh = inserted.map(
    (line, index) => (index === 0 ? head : '') + line + (index === inserted.length - 1 ? tail : ''),
  );
  // Spreading a huge paste into splice's arguments would overflow the stack.
  if (fresh.length > 1000) return lines.slice(0, start.line).concat(fresh, lines.slice(oldEnd.line + 1));
  lines.splice(start.line, oldEnd.line - start.line + 1, ...fresh);
  return lines;
}
