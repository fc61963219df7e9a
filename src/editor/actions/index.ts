import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { disposeOnDeactivate } from '../host/host';
import type { Keeping } from '../keeping/index';
import type { Sources } from '../sources/index';
import type { Views } from '../views/index';
import { registerBookmarkCommands } from './bookmarks/bookmarkCommands';
import { Bookmarks } from './bookmarks/bookmarks';
import { toggleSymbolBookmarks } from './bookmarks/toggling';
import { registerAddCommands } from './editing/addMarker';
import { Deletion } from './editing/deletion';
import { registerEditCommands } from './editing/editMarker';
import { registerMoveAndShare } from './editing/moveAndShare';
import { registerExportImport } from './exportImportMarkers';
import { registerTodoTreeImport } from './importTodoTree';
import { registerReportCommands, ReportOffers } from './reportCommands';
import { registerRevealElement } from './revealElement';
import { registerSuppression } from './suppress';

/** What the user does to markers. */
export function activateActions(
  workbench: Workbench,
  keeping: Keeping,
  { reports, closedFiles }: Sources,
  { targets, offers, paneOf }: Views,
): void {
  const own = disposeOnDeactivate(workbench);
  const { tracker, userMarkers, elements } = keeping;
  const deletion = own(new Deletion(targets, userMarkers));
  own(registerAddCommands(workbench, userMarkers));
  own(registerEditCommands(workbench, targets, userMarkers));
  own(registerMoveAndShare(workbench, targets, userMarkers));
  own(registerReportCommands(workbench, reports, targets));
  own(new ReportOffers(workbench, { reports, closedFiles }));
  own(registerSuppression(workbench, targets));
  own(registerRevealElement(workbench, elements, targets));
  own(registerExportImport(workbench, keeping));
  own(registerTodoTreeImport(workbench, offers));

  const bookmarks = own(new Bookmarks(workbench, userMarkers, deletion, targets));
  const bookmarksPane = paneOf('bookmarks');
  own(registerBookmarkCommands(workbench, { bookmarks, deletion, targets, tracker, offers, bookmarksPane }));
  own(registerCommands({ bookmarkSymbol: (...args) => toggleSymbolBookmarks(workbench, elements, bookmarks, args) }));
}
