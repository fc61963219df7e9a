import { attributeText, type MarkerDraft } from '../model/markers/marker';
import { splitLines } from '../model/text/lines';

export const DIGITS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] as const;

/** Takes `3` and `"3"` alike, since both are natural in keybindings.json. */
export function digitOf(value: unknown): number | undefined {
  return DIGITS.find((digit) => digit === value || String(digit) === value);
}

export function numberOf(bookmark: MarkerDraft): number | undefined {
  const { number } = bookmark.attributes;
  return number === undefined ? undefined : digitOf(number);
}

export function listNameOf(bookmark: MarkerDraft): string | undefined {
  return attributeText(bookmark, 'list') || undefined;
}

export function labelOf(bookmark: MarkerDraft): string {
  return attributeText(bookmark, 'message') ?? '';
}

/** Attributes that commands add by themselves. */
const AUTOMATIC = ['order', 'symbol', 'importedLine', 'location'];

/** Whether the bookmark holds nothing that the user wrote, so that toggling it on again restores it in full. */
export function isPlain(bookmark: MarkerDraft, activeList: string | undefined): boolean {
  return hasOnly(bookmark, AUTOMATIC, activeList);
}

/** Whether the number is all that the user gave the bookmark. Such a bookmark is deleted when it loses its number. */
export function isOnlyANumber(bookmark: MarkerDraft, activeList: string | undefined): boolean {
  return hasOnly(bookmark, ['number', 'order'], activeList);
}

function hasOnly(bookmark: MarkerDraft, names: readonly string[], list: string | undefined): boolean {
  const isAllowed = (name: string): boolean => name === 'list' || names.includes(name);
  return listNameOf(bookmark) === list && Object.keys(bookmark.attributes).every(isAllowed);
}

/** The URI scheme of the documents in which notes are edited. */
export const NOTE_SCHEME = 'markers-note';

export function noteOf(bookmark: MarkerDraft): string {
  return attributeText(bookmark, 'note') ?? '';
}

/** The `note` attribute for a text: with `\n` line ends, or null if the text is blank. */
export function asNote(text: string): string | null {
  return splitLines(text.trimEnd()).join('\n') || null;
}
