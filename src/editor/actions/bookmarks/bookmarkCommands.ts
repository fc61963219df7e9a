import * as vscode from 'vscode';
import type { Workbench } from '../../config/workbench';
import { setContext } from '../../host/commands';
import type { Tracker } from '../../keeping/tracking/tracker';
import type { Targets } from '../../views/commandTargets';
import type { ImportOffers } from '../../views/importOffers';
import type { Pane } from '../../views/panes/pane';
import type { Deletion } from '../editing/deletion';
import { BookmarkImport } from './bookmarkImport';
import type { Bookmarks } from './bookmarks';
import { registerLists } from './lists';
import { registerNavigation } from './navigation';
import { registerNotes } from './notes';
import { registerNumbers } from './numbers';
import { registerReordering } from './reordering';
import { registerToggling } from './toggling';

interface BookmarkServices {
  readonly bookmarks: Bookmarks;
  readonly deletion: Deletion;
  readonly targets: Targets;
  readonly tracker: Tracker;
  readonly offers: ImportOffers;
  readonly bookmarksPane: Pane;
}

export function registerBookmarkCommands(workbench: Workbench, services: BookmarkServices): vscode.Disposable {
  const { bookmarks, deletion, targets, tracker, offers, bookmarksPane } = services;
  return vscode.Disposable.from(
    registerToggling(workbench, bookmarks, deletion),
    registerNavigation(workbench, bookmarks),
    registerNumbers(workbench, bookmarks, deletion),
    registerLists(bookmarks),
    registerReordering(workbench, bookmarks, targets, bookmarksPane),
    registerNotes(workbench, bookmarks),
    new BookmarkImport(workbench, bookmarks, tracker, offers),
    maintainHasBookmarks(workbench, bookmarks),
  );
}

/** Commands that need a bookmark stay out of the palette until there is one. */
function maintainHasBookmarks({ store, configuration, activity }: Workbench, bookmarks: Bookmarks): vscode.Disposable {
  const updating = activity.debounce(50, () => setContext('hasBookmarks', bookmarks.all().length > 0));
  updating.schedule();
  const subscription = store.onDidChange((deltas) => {
    const { types } = configuration.registry;
    if (deltas.some(({ kind, marker }) => kind !== 'changed' && types.isSubtype(marker.type, 'bookmark')))
      updating.schedule();
  });
  return vscode.Disposable.from(updating, subscription);
}
