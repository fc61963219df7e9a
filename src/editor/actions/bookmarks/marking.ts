import * as vscode from 'vscode';
import { labelOf } from '../../../core/bookmarks/bookmark';
import { isUserEditable, type Marker } from '../../../core/markers/marker';
import { oneLine } from '../../../core/text/wording';
import { isObject } from '../../../core/unknowns';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { inform } from '../../host/messages';
import { NO_SPOT } from '../editing/addMarker';
import type { Deletion } from '../editing/deletion';
import { spotsOf } from '../editing/spots';
import type { Bookmarks } from './bookmarks';

/** Commands that set, label and clear bookmarks. */
export function registerMarking(workbench: Workbench, bookmarks: Bookmarks, deletion: Deletion): vscode.Disposable {
  const clear = async (found: readonly Marker[], place: string): Promise<void> => {
    const editable = found.filter(isUserEditable);
    if (editable.length === 0) void inform(`There are no bookmarks to clear${place}.`);
    await deletion.delete(editable, found.length - editable.length);
  };

  return registerCommands({
    async toggleBookmark(...args) {
      const spots = spotsOf(workbench, args, 'line');
      if (spots.length === 0) return void inform(NO_SPOT);
      // With many cursors, as with comments: fill the gaps first, and remove only when every line has one.
      const bare = spots.filter((spot) => bookmarks.at(spot).length === 0);
      if (bare.length === 0) await deletion.deleteQuietly(spots.flatMap((spot) => bookmarks.at(spot)));
      await Promise.all(bare.map((spot) => bookmarks.add(spot)));
    },

    /** `{ label }` as the argument skips the question. */
    async addBookmark(...args) {
      const spots = spotsOf(workbench, args, 'selection');
      if (!spots[0]) return void inform(NO_SPOT);
      const [existing] = spots.flatMap((spot) => bookmarks.at(spot));
      const answer =
        labelIn(args[0]) ??
        (await vscode.window.showInputBox({
          title: existing ? 'Edit Bookmark Label' : 'Add Bookmark',
          placeHolder: 'Label',
          value: (existing && labelOf(existing)) || oneLine(spots[0].text, 80),
        }));
      if (answer === undefined) return;
      const message = answer.trim();
      await Promise.all(
        spots.map((spot) => {
          const there = bookmarks.at(spot);
          if (there.length > 0) return bookmarks.update(there, { message: message || null });
          return bookmarks.add(spot, message ? { message } : {});
        }),
      );
    },

    async clearBookmarksInFile(uri) {
      const target = uri instanceof vscode.Uri ? uri : vscode.window.activeTextEditor?.document.uri;
      if (target) await clear(bookmarks.all(workbench.resources.of(target)), ' in this file');
      else void inform('Open a file first.');
    },

    clearBookmarks: () => clear(bookmarks.all(), ''),
  });
}

function labelIn(argument: unknown): string | undefined {
  return isObject(argument) && typeof argument.label === 'string' ? argument.label : undefined;
}
