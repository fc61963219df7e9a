import { isReported, Owner, type Marker } from '../../model/markers/marker';
import type { Resource } from '../../model/markers/resource';
import type { MarkerStore } from '../../model/markers/store';
import { excerptOf, type Anchor } from '../../model/text/anchor';
import type { Lines } from '../../model/text/lines';
import { sameRange, type Range, type TextEdit } from '../../model/text/range';
import type { TrackStyle } from './trackedRange';
import { TrackedText, type Placement } from './trackedText';

/** A resource's lines, or why it has none. `opaque` is a folder, or a file that cannot be read as text. */
export type TrackedContent = string[] | 'missing' | 'opaque';

/** Other markers need no tracking in a closed file, because their producer reads it again when it changes. */
export function isFollowedWhenClosed(marker: Marker): boolean {
  return marker.owner === Owner.user || marker.owner === Owner.checked || isReported(marker);
}

/** Keeps the ranges of one resource's markers in the store in step with its text. */
export class TrackedFile {
  private readonly text = new TrackedText(undefined);
  /**
   * The range last written to the store for each tracked marker. A different object means that someone else moved it.
   */
  private readonly followed = new Map<string, Range | undefined>();
  /** Markers whose ranges are of a text that has yet to be read. */
  private readonly waiting = new Map<string, Marker>();
  /** Findings whose text is gone. They are out of the store, but an undo brings them back. */
  private readonly withheld = new Map<string, Marker>();
  /** The findings that were withheld because the file vanished. It may turn up under another name. */
  private readonly orphaned = new Set<string>();
  /** Where each reported finding was when its tool saw it. Used to notice that its text was fixed. */
  private readonly origins = new Map<string, Anchor>();
  private presence: 'unknown' | 'present' | 'missing' = 'unknown';
  /** A marker can be made for a file that does not exist yet; it is unplaced only if the file goes away. */
  private hasExisted = false;
  private isPresenceReported = true;

  constructor(
    readonly resource: Resource,
    private readonly store: Pick<MarkerStore, 'get' | 'put' | 'update' | 'delete'>,
  ) {}

  protected get ids(): string[] {
    return [...this.followed.keys()];
  }

  get isEmpty(): boolean {
    return this.followed.size === 0;
  }

  get isMissing(): boolean {
    return this.presence === 'missing' && this.hasExisted;
  }

  get orphans(): Marker[] {
    return [...this.orphaned].flatMap((id) => this.withheld.get(id) ?? []);
  }

  get hasText(): boolean {
    return this.text.hasText;
  }

  /** Whether the marker is tracked here, and nobody else has moved it since. */
  isFollowing(marker: Marker): boolean {
    return this.followed.has(marker.id) && this.followed.get(marker.id) === marker.range;
  }

  /** Follows a marker whose range is right for the resource now. Unless `isTextCurrent`, `setContent` must follow. */
  follow(marker: Marker, isTextCurrent: boolean): void {
    this.drop(marker.id);
    this.followed.set(marker.id, marker.range);
    this.isPresenceReported = false;
    if (!marker.range) return;
    if (isTextCurrent) this.text.track(marker.id, marker.range, styleOf(marker));
    else this.waiting.set(marker.id, marker);
  }

  /** Follows a marker that was placed in another version of the resource. */
  restore(marker: Marker, anchor: Anchor | undefined): void {
    this.follow(marker, false);
    this.hasExisted = true;
    if (anchor && isReported(marker)) this.origins.set(marker.id, anchor);
    if (anchor && this.waiting.delete(marker.id)) this.text.restore(marker.id, anchor, styleOf(marker));
  }

  /** Withholds a finding that has been fixed, until the text is again what it was at `anchor`. */
  retire(marker: Marker, anchor: Anchor): void {
    if (!this.followed.has(marker.id)) return;
    // It may have been fixed in another file.
    if (this.text.hasLines(anchor.lines)) this.store.delete([marker.id]);
    else this.text.retire(marker.id, anchor);
  }

  hasLines(lines: Lines): boolean {
    return this.text.hasLines(lines);
  }

  /** For a marker that has left the store. */
  forget(id: string): void {
    if (!this.withheld.has(id)) this.drop(id);
  }

  /** Forgets an owner's withheld findings, once the owner has given a new result. */
  dropWithheld(owner: string): void {
    for (const marker of this.withheld.values()) if (marker.owner === owner) this.drop(marker.id);
  }

  anchorOf(id: string): Anchor | undefined {
    return this.text.anchorOf(id);
  }

  edit(edits: readonly TextEdit[]): void {
    this.text.edit(edits);
  }

  /** Records that the current text is the one on disk. */
  noteSaved(): void {
    this.text.noteSaved();
  }

  /** Returns whether the text differs from the one known before. */
  setContent(content: TrackedContent): boolean {
    const presence = content === 'missing' ? 'missing' : 'present';
    this.isPresenceReported &&= presence === this.presence;
    this.presence = presence;
    this.hasExisted ||= presence === 'present';
    // A file that cannot be read for a moment has not lost its text.
    if (content === 'opaque') return false;

    const isChanged = this.text.setText(content === 'missing' ? undefined : content);
    if (content === 'missing') return isChanged;
    for (const marker of this.waiting.values()) {
      if (marker.range) this.text.track(marker.id, marker.range, styleOf(marker));
    }
    this.waiting.clear();
    return isChanged;
  }

  /**
   * Writes what has changed to the store.
   * @param isOnDisk the text has no unsaved edits
   */
  report(isOnDisk = false): void {
    if (this.presence === 'unknown') return;
    for (const placement of this.text.takePlacements(isOnDisk)) this.reportPlacement(placement);
    if (this.isPresenceReported) return;
    this.isPresenceReported = true;
    for (const [id, range] of this.followed) {
      const marker = !range || this.waiting.has(id) ? this.store.get(id) : undefined;
      if (marker?.owner !== Owner.user || marker.unplaced === this.isMissing) continue;
      this.store.update(id, { unplaced: this.isMissing });
    }
  }

  private reportPlacement({ id, range, isLost, line }: Placement): void {
    const withheld = this.withheld.get(id);
    const marker = withheld ?? this.store.get(id);
    // Skip a marker that someone else has just moved. Its delta has not arrived yet.
    if (marker?.resource !== this.resource || !(withheld ?? this.isFollowing(marker))) return;

    if (marker.owner === Owner.user) {
      const excerpt = excerptOf(line);
      const details = excerpt === marker.details?.excerpt ? marker.details : { ...marker.details, excerpt };
      if (sameRange(marker.range, range) && marker.unplaced === isLost && details === marker.details) return;
      this.put({ ...marker, range, details, unplaced: isLost });
    } else if (isLost || this.dismissIfFixed(id, line, range)) {
      if (!withheld && this.presence === 'missing') this.orphaned.add(id);
      this.withheld.set(id, marker);
      this.store.delete([id]);
    } else if (this.withheld.delete(id)) {
      this.orphaned.delete(id);
      this.put({ ...marker, range });
    } else if (!sameRange(marker.range, range)) {
      this.put({ ...marker, range });
    }
  }

  /** If a finding's marked text has changed, counts it as lost until that text returns. Returns whether it did. */
  private dismissIfFixed(id: string, line: string, range: Range): boolean {
    const origin = this.origins.get(id);
    if (!origin || markedTextOf(origin.lines[origin.range.startLine] ?? '', origin.range) === markedTextOf(line, range))
      return false;
    this.text.dismiss(id, origin);
    return true;
  }

  private put(marker: Marker): void {
    this.followed.set(marker.id, marker.range);
    this.store.put(marker);
  }

  /** Stops following a marker, withheld or not. */
  drop(id: string): void {
    this.text.untrack(id);
    for (const map of [this.followed, this.waiting, this.withheld, this.orphaned, this.origins]) map.delete(id);
  }
}

function styleOf({ details, owner }: Marker): TrackStyle {
  return {
    wholeLine: details?.wholeLine === true,
    survivesDeletion: owner === Owner.diagnostics,
    keepsHistory: owner === Owner.user,
  };
}

/** The marked text on a range's first line or, if that is none, the line. White space is left out. */
function markedTextOf(line: string, { startLine, startColumn, endLine, endColumn }: Range): string {
  const marked = line.slice(startColumn, endLine > startLine ? undefined : endColumn);
  return (marked.trim() || line).replace(/\s+/g, '');
}
