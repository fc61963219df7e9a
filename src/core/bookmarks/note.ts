import { attributeText, type MarkerDraft } from '../markers/marker';
import { splitLines } from '../text/lines';

/** The URI scheme of the documents in which notes are edited. */
export const NOTE_SCHEME = 'markers-note';

export function noteOf(bookmark: MarkerDraft): string {
  return attributeText(bookmark, 'note') ?? '';
}

/** The `note` attribute for a text: with `\n` line ends, or null if the text is blank. */
export function asNote(text: string): string | null {
  return splitLines(text.trimEnd()).join('\n') || null;
}
