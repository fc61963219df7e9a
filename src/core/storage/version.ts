import { isInNotebook } from '../markers/cells';

/** Of journals and of the team's file. */
export const LATEST_VERSION = 2;

/**
 * The lowest version that can hold markers at these places, so that older releases read all that they understand.
 * Version 2 adds the cells of notebooks, which a reader of version 1 would move into the notebook's JSON text.
 */
export function versionFor(places: readonly string[]): number {
  return places.some(isInNotebook) ? 2 : 1;
}
