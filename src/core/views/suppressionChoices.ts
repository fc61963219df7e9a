import type { Declaration } from '../declarations/schema';
import type { Folders } from '../markers/folders';
import { attributeText, descriptionOf, type Marker } from '../markers/marker';
import { globFor } from '../text/globs';
import { escapePattern } from '../text/patterns';

export const REACHES = ['message', 'file', 'folder', 'everywhere'] as const;

/** How far a new suppression goes: this very message in this file, or this kind of problem in ever wider places. */
export type Reach = (typeof REACHES)[number];

export function suppressionFor(marker: Marker, reach: Reach, folders: Folders): Declaration<'suppressions'> {
  const { path } = folders.placeOf(marker.resource);
  const parent = path.slice(0, path.lastIndexOf('/') + 1);
  const code = attributeText(marker, 'code');
  const files = { message: globFor(path), file: globFor(path), folder: `${globFor(parent)}**`, everywhere: '' }[reach];
  return {
    source: attributeText(marker, 'source'),
    code,
    // With no code, only the message says which kind of problem it is.
    message: reach === 'message' || code === undefined ? patternFor(descriptionOf(marker)) : undefined,
    files: files || undefined,
  };
}

/** A text pattern for exactly this text. Plain text would also match the longer messages that contain it. */
function patternFor(text: string): string {
  return `/^${escapePattern(text)}$/`;
}
