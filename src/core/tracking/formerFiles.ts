// A marker remembers the files that it has left, so that a wrong guess at a rename lasts only while its file is gone.
import { fileOf } from '../markers/cells';
import type { FormerFile, Marker } from '../markers/marker';
import { rebase, type Resource } from '../markers/resource';
import type { Anchor } from '../text/anchor';
import type { Lines } from '../text/lines';
import { findOwnLines } from './search';
import { areAlike } from './successor';

/** Besides its own. */
const MAX_REMEMBERED = 3;

/** `renamed`: the file itself has the new name. `guessed`: another file has taken its place, as in a checkout. */
export type MoveCause = 'renamed' | 'guessed';

/** The marker in another file, remembering the one that it leaves and its place there. */
export function movedTo(marker: Marker, anchor: Anchor | undefined, file: Resource, cause: MoveCause): Marker {
  const from = fileOf(marker.resource);
  const isOwn = cause === 'guessed' && !ownFileOf(marker);
  const left = { file: from, isOwn, anchor: anchor && { ...anchor, saved: undefined } };
  const all = [...(marker.details?.formerFiles ?? []), left].filter((former) => former.file !== file);
  const kept = new Set(all.filter((former) => !former.isOwn).slice(-MAX_REMEMBERED));
  const formerFiles = all.filter((former) => former.isOwn || kept.has(former));
  return { ...marker, resource: rebase(marker.resource, from, file), details: { ...marker.details, formerFiles } };
}

/** The marker without what it remembers of one file, or of any. */
export function forgetting(marker: Marker, file?: Resource): Marker {
  const { formerFiles, ...details } = marker.details ?? {};
  if (!formerFiles) return marker;
  const rest = file === undefined ? [] : formerFiles.filter((former) => former.file !== file);
  return { ...marker, details: rest.length > 0 ? { ...details, formerFiles: rest } : details };
}

/** The file that a marker belongs in, while a guess has it in another. */
export function ownFileOf({ details }: Marker): FormerFile | undefined {
  return details?.formerFiles?.find(({ isOwn }) => isOwn);
}

/** Whether a marker may join those that are in a file. Two files never fold into one. */
export function mayJoin(from: Resource, residents: readonly Marker[]): boolean {
  return residents.every(({ details }) => {
    const cameFrom = details?.formerFiles?.at(-1)?.file;
    // The team's file brings its markers along with a teammate's rename.
    return cameFrom === undefined ? details?.isShared : cameFrom === from;
  });
}

/** Whether a text is still the file that a place was in, and not a new file of the same name. */
export function isSameFile(anchor: Anchor, lines: Lines): boolean {
  return areAlike(anchor.lines, lines) || findOwnLines([anchor], lines).size > 0;
}
