import { isInNotebook } from '../../model/markers/notebookCells';
import type { MarkerRecord } from './markerRecord';

// A file is written in the lowest version that can hold its markers, so that older releases read all that they can.

/** The version of the team file and of exports. */
export const LATEST_VERSION = 2;
export const LATEST_JOURNAL_VERSION = 3;

/** Version 2 adds the cells of notebooks, which a reader of version 1 would move into the notebook's JSON text. */
export function versionFor(places: readonly string[]): number {
  return places.some(isInNotebook) ? 2 : 1;
}

/** Version 3 adds `origin` and `formerFiles`. An older reader would drop them, making a wrong guess permanent. */
export function journalVersionFor(records: readonly MarkerRecord[]): number {
  if (records.some(({ origin, formerFiles }) => origin ?? formerFiles)) return 3;
  return versionFor(records.map(({ resource }) => resource));
}
