import type { Workbench } from '../config/workbench';
import { disposeOnDeactivate } from '../host/host';
import { ElementModel } from './elements/elementModel';
import { MarkerElements } from './elements/markerElements';
import { SymbolBookmarks } from './elements/symbolBookmarks';
import { OtherFolders } from './markersFromOtherFolders';
import { Journals } from './storage/journals';
import { MarkerStorage } from './storage/markerStorage';
import { followPastes } from './tracking/crossFilePastes';
import { FileRenames, followRespellings } from './tracking/fileRenames';
import { SaveAs } from './tracking/saveAs';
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
  const own = disposeOnDeactivate(workbench);
  // The tracker subscribes first, so that later listeners see markers at their new places.
  const tracker = own(new Tracker(workbench));
  const journals = new Journals(workbench);
  const storage = own(new MarkerStorage(workbench, tracker, journals));
  own(followRespellings(workbench, tracker, storage));
  await storage.open();
  const userMarkers = new UserMarkers(workbench, tracker, storage);
  own(new FileRenames(workbench, tracker, storage));
  own(new SaveAs(workbench, tracker, userMarkers));
  own(followPastes(workbench, tracker));
  own(new OtherFolders(workbench, journals, storage, userMarkers));

  const elements = own(new ElementModel(workbench));
  own(new MarkerElements(workbench, elements, new SymbolBookmarks(workbench, tracker, userMarkers)));
  return { tracker, userMarkers, elements, close: () => storage.close() };
}
