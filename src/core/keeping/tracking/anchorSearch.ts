import { groupBy } from '../../collections';
import type { Anchor } from '../../model/text/anchor';
import { contentRange, sameLines, type Lines } from '../../model/text/lines';
import type { Range } from '../../model/text/range';
import { reanchor } from './reanchor';
import type { TrackedRange } from './trackedRange';

/** Finds in `lines` the ranges that need re-anchoring. Those that are not found are left out of the result. */
export function searchFor(sought: Iterable<TrackedRange>, lines: Lines): Map<TrackedRange, Range> {
  const places = new Map<TrackedRange, Range>();
  for (const [before, group] of groupBy(sought, (track) => track.sought?.lines)) {
    if (!before) continue;
    if (sameLines(before, lines)) {
      for (const track of group) places.set(track, track.sought?.range ?? track.range);
      continue;
    }
    const tracks = group.filter(({ isRetired, remains }) => !isRetired && remains !== lines);
    const ranges = tracks.map((track) => track.sought?.range ?? track.range);
    const found = reanchor(before, lines, ranges);
    const candidates = new Map<TrackedRange, Range>();
    tracks.forEach((track, index) => {
      const range = found[index] ?? (track.isLost ? undefined : track.range);
      if (!range) return;
      candidates.set(
        track,
        track.style.wholeLine ? contentRange(range.startLine, lines[range.startLine] ?? '') : range,
      );
    });
    for (const [track, range] of withoutLookAlikes(candidates, lines)) places.set(track, range);
  }
  return places;
}

/** Finds the anchors whose first line has the same words in `lines`. Skips lines that changed or have no words. */
export function findOwnLines(anchors: readonly Anchor[], lines: Lines): Map<Anchor, Range> {
  const places = new Map<Anchor, Range>();
  const present = new Set(anchors.length > 0 ? lines.map(wordsOf) : []);
  present.delete('');
  const candidates = anchors.filter((anchor) => present.has(wordsAt(anchor)));
  for (const [before, group] of groupBy(candidates, (anchor) => anchor.lines)) {
    const ranges = group.map(({ range }) => range);
    const found = reanchor(before, lines, ranges);
    group.forEach((anchor, index) => {
      const range = found[index];
      if (range && wordsAt({ lines, range }) === wordsAt(anchor)) places.set(anchor, range);
    });
  }
  return places;
}

/** The words of an anchor's first line, which a formatter leaves alone. */
export function wordsAt({ lines, range }: Anchor): string {
  return wordsOf(lines[range.startLine] ?? '');
}

function wordsOf(line: string): string {
  return line.replace(/[^\p{L}\p{N}]+/gu, ' ').trim();
}

/** Drops a match on a line that still existed after the marker's line was deleted: it is only a look-alike. */
function withoutLookAlikes(places: Map<TrackedRange, Range>, lines: Lines): Map<TrackedRange, Range> {
  for (const [remains, group] of groupBy(places, ([track]) => track.remains)) {
    if (!remains) continue;
    const ranges = group.map(([, { startLine }]) => contentRange(startLine, lines[startLine] ?? ''));
    const earlier = reanchor(lines, remains, ranges);
    group.forEach(([track, { startLine }], index) => {
      if (remains[earlier[index]?.startLine ?? -1]?.trim() === lines[startLine]?.trim()) places.delete(track);
    });
  }
  return places;
}
