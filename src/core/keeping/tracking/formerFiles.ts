// A marker remembers the files that it has left, so that a wrongly guessed rename is undone when the old file returns.
import type { FormerFile, Marker } from '../../model/markers/marker';
import { fileOf } from '../../model/markers/notebookCells';
import { rebase, type Resource } from '../../model/markers/resource';
import type { Anchor } from '../../model/text/anchor';
import type { Lines } from '../../model/text/lines';
import { findOwnLines } from './anchorSearch';
import { areSimilarTexts } from './renameGuess';

/** Not counting the marker's real file. */
const MAX_REMEMBERED = 3;

/** `renamed`: the file itself has the new name. `guessed`: another file has taken its place, as in a checkout. */
export type MoveCause = 'renamed' | 'guessed';

/** Moves a marker to `file`, and records the file and the place that it leaves. */
export function movedTo(marker: Marker, anchor: Anchor | undefined, file: Resource, cause: MoveCause): Marker {
  const from = fileOf(marker.resource);
  const isOwn = cause === 'guessed' && !ownFileOf(marker);
  const left = { file: from, isOwn, anchor: anchor && { ...anchor, saved: undefined } };
  const all = [...(marker.details?.formerFiles ?? []), left].filter((former) => former.file !== file);
  const kept = new Set(all.filter((former) => !former.isOwn).slice(-MAX_REMEMBERED));
  const formerFiles = all.filter((former) => former.isOwn || kept.has(former));
  return { ...marker, resource: rebase(marker.resource, from, file), details: { ...marker.details, formerFiles } };
}

/** Removes `file` from a marker's former files, or all of them if none is given. */
export function withoutFormerFile(marker: Marker, file?: Resource): Marker {
  const { formerFiles, ...details } = marker.details ?? {};
  if (!formerFiles) return marker;
  const rest = file === undefined ? [] : formerFiles.filter((former) => former.file !== file);
  return { ...marker, details: rest.length > 0 ? { ...details, formerFiles: rest } : details };
}

/** A marker's real file, while a guessed rename has the marker in another. */
export function ownFileOf({ details }: Marker): FormerFile | undefined {
  return details?.formerFiles?.find(({ isOwn }) => isOwn);
}

/** Whether markers from `from` may move into a file that holds `residents`. Two files' markers are never merged. */
export function mayJoin(from: Resource, residents: readonly Marker[]): boolean {
  return residents.every(({ details }) => {
    const cameFrom = details?.formerFiles?.at(-1)?.file;
    // Shared markers may already be there, because the team file follows a teammate's rename.
    return cameFrom === undefined ? details?.isShared : cameFrom === from;
  });
}

/** Whether `lines` is a version of the anchor's file, and not a new file of the same name. */
export function isSameFile(anchor: Anchor, lines: Lines): boolean {
  return areSimilarTexts(anchor.lines, lines) || findOwnLines([anchor], lines).size > 0;
}
