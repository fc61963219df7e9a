import { attributeText, type MarkerDraft } from '../markers/marker';
import { splitLines } from '../text/lines';

/** Of the documents in which notes are edited. */
export const NOTE_SCHEME = 'markers-note';

export function noteOf(bookmark: MarkerDraft): string {
  return attributeText(bookmark, 'note') ?? '';
}

/** The value of the attribute for a text: the same on every system, and none for a blank one. */
export function asNote(text: string): string | null {
  return splitLines(text.trimEnd()).join('\n') || null;
}
