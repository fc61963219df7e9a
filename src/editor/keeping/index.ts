import type { Workbench } from '../config/workbench';
import { ownerOf } from '../host/host';
import { ElementModel } from './elements/elementModel';
import { MarkerElements } from './elements/markerElements';
import { SymbolBookmarks } from './elements/symbolBookmarks';
import { Storage } from './storage/storage';
import { followPastes } from './tracking/pastes';
import { Renames } from './tracking/renames';
import { Tracker } from './tracking/tracker';
import { followUntitled } from './tracking/untitled';
import { UserMarkers } from './userMarkers';

export interface Keeping {
  readonly tracker: Tracker;
  readonly userMarkers: UserMarkers;
  readonly elements: ElementModel;
  /** Resolves once all that is to be stored has been written. */
  readonly close: () => Promise<void>;
}

/** Markers keep their place, and last. */
export async function activateKeeping(workbench: Workbench): Promise<Keeping> {
  const own = ownerOf(workbench);
  // First to hear of every change, so that the others see markers in their right places.
  const tracker = own(new Tracker(workbench));
  const storage = own(new Storage(workbench, tracker));
  await storage.open();
  own(followUntitled(workbench, own(new Renames(workbench, tracker))));
  own(followPastes(workbench, tracker));

  const userMarkers = new UserMarkers(workbench, tracker, storage);
  const elements = own(new ElementModel(workbench));
  own(new MarkerElements(workbench, elements, new SymbolBookmarks(workbench, tracker, userMarkers)));
  return { tracker, userMarkers, elements, close: () => storage.close() };
}
