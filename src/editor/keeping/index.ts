import type { Workbench } from '../config/workbench';
import { ownerOf } from '../host/host';
import { ElementModel } from './elements/elementModel';
import { MarkerElements } from './elements/markerElements';
import { SymbolBookmarks } from './elements/symbolBookmarks';
import { OtherFolders } from './otherFolders';
import { Journals } from './storage/journals';
import { Storage } from './storage/storage';
import { followPastes } from './tracking/pastes';
import { Renames } from './tracking/renames';
import { followRespellings } from './tracking/respellings';
import { SavedAs } from './tracking/savedAs';
import { Tracker } from './tracking/tracker';
import { UserMarkers } from './userMarkers';

export interface Keeping {
  readonly tracker: Tracker;
  readonly userMarkers: UserMarkers;
  readonly elements: ElementModel;
  /** Resolves once all that is to be stored has been written. */
  readonly close: () => Promise<void>;
}

/** Starts tracking and storing markers. */
export async function activateKeeping(workbench: Workbench): Promise<Keeping> {
  const own = ownerOf(workbench);
  // The tracker subscribes first, so that later listeners see markers at their new places.
  const tracker = own(new Tracker(workbench));
  const journals = new Journals(workbench);
  const storage = own(new Storage(workbench, tracker, journals));
  own(followRespellings(workbench, tracker, storage));
  await storage.open();
  const userMarkers = new UserMarkers(workbench, tracker, storage);
  own(new Renames(workbench, tracker, storage));
  own(new SavedAs(workbench, tracker, userMarkers));
  own(followPastes(workbench, tracker));
  own(new OtherFolders(workbench, journals, storage, userMarkers));

  const elements = own(new ElementModel(workbench));
  own(new MarkerElements(workbench, elements, new SymbolBookmarks(workbench, tracker, userMarkers)));
  return { tracker, userMarkers, elements, close: () => storage.close() };
}
