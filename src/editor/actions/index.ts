import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { ownerOf } from '../host/host';
import type { Keeping } from '../keeping/index';
import type { Sources } from '../sources/index';
import type { Views } from '../views/index';
import { registerBookmarkCommands } from './bookmarks/bookmarkCommands';
import { Bookmarks } from './bookmarks/bookmarks';
import { toggleSymbolBookmarks } from './bookmarks/bookmarkSymbol';
import { registerAddCommands } from './editing/addMarker';
import { Deletion } from './editing/deletion';
import { registerEditCommands } from './editing/editMarker';
import { registerPlaceCommands } from './editing/placeCommands';
import { registerTodoTreeImport } from './importTodoTree';
import { registerReportCommands } from './reportCommands';
import { registerRevealElement } from './revealElement';
import { registerSuppression } from './suppress';

/** What the user does to markers. */
export function activateActions(
  workbench: Workbench,
  { tracker, userMarkers, elements }: Keeping,
  { reports }: Sources,
  { targets }: Views,
): void {
  const own = ownerOf(workbench);
  const deletion = own(new Deletion(targets, userMarkers));
  own(registerAddCommands(workbench, userMarkers));
  own(registerEditCommands(workbench, targets, userMarkers));
  own(registerPlaceCommands(workbench, targets, userMarkers));
  own(registerReportCommands(workbench, reports, targets));
  own(registerSuppression(workbench, targets));
  own(registerRevealElement(workbench, elements, targets));
  own(registerTodoTreeImport(workbench));

  const bookmarks = own(new Bookmarks(workbench, userMarkers));
  own(registerBookmarkCommands(workbench, { bookmarks, deletion, targets, tracker }));
  own(
    registerCommands({
      bookmarkSymbol: (...args) => toggleSymbolBookmarks(workbench, { elements, bookmarks, deletion }, args),
    }),
  );
}
