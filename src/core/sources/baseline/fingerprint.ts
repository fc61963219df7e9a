// These hashes are stored in baselines and in SARIF, so they must never change.
import { attributeText, descriptionOf, type Marker, type MarkerDraft } from '../../model/markers/marker';
import type { Lines } from '../../model/text/lines';
import { codeOf, sourceOf } from '../tools/sourcesAndCodes';

const MAX_LINE_LENGTH = 2000;

/** Hashes a problem's source, code, message and line text. Ignores white space, quotes and numbers in the message. */
export function fingerprintOf(marker: Marker, lines: Lines | undefined): string {
  return fingerprintAt(marker, placeOf(marker, lines));
}

/** @param place what `placeOf` gives */
export function fingerprintAt(marker: MarkerDraft, place: string): string {
  const message = descriptionOf(marker).replace(/\n.*/s, '').replace(/\d+/g, '#');
  return hashOf(withoutLayout([sourceOf(marker), codeOf(marker), message, place.slice(0, MAX_LINE_LENGTH)].join('\0')));
}

/** The text of a problem's line, or the path that its tool wrote if no file was found for it. */
export function placeOf(marker: Marker, lines: Lines | undefined): string {
  return marker.range ? (lines?.[marker.range.startLine] ?? '') : (attributeText(marker, 'path') ?? '');
}

/** Eight digits. Ignores white space and quotes. */
export function hashOfLine(text: string): string {
  return hashOf(withoutLayout(text.slice(0, MAX_LINE_LENGTH))).slice(0, 8);
}

/** Two 32-bit FNV-1a hashes with different offsets. */
export function hashOf(text: string): string {
  return [0x811c9dc5, 0x050c5d1f]
    .map((offset) => {
      let hash = offset;
      for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
      return (hash >>> 0).toString(16).padStart(8, '0');
    })
    .join('');
}

function withoutLayout(text: string): string {
  return text.replace(/[\s'"`;]+/g, '');
}
