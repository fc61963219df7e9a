import * as vscode from 'vscode';
import { labelOf } from '../../../core/bookmarks/bookmark';
import { isUserEditable, type Marker } from '../../../core/markers/marker';
import { counted, oneLine } from '../../../core/text/wording';
import { isObject } from '../../../core/unknowns';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { inform } from '../../host/messages';
import { NO_SPOT } from '../editing/addMarker';
import { describeDeletion, type Deletion } from '../editing/deletion';
import { spotsOf } from '../editing/spots';
import { offerUndo } from '../editing/undoing';
import { nameOfBookmarks, type Bookmarks } from './bookmarks';

/** Commands that set, label and clear bookmarks. */
export function registerMarking(workbench: Workbench, bookmarks: Bookmarks, deletion: Deletion): vscode.Disposable {
  /** @param others how many bookmarks of other lists stay */
  const clear = async (found: readonly Marker[], place: string, others = 0): Promise<void> => {
    const editable = found.filter(isUserEditable);
    const kept = others > 0 ? ` Kept ${counted(others, 'bookmark')} outside the active list.` : '';
    if (editable.length === 0) void inform(`There are no bookmarks to clear${place}.${kept}`);
    await deletion.delete(editable, describeDeletion(editable.length, found.length - editable.length) + kept);
  };

  return registerCommands({
    async toggleBookmark(...args) {
      const spots = spotsOf(workbench, args, 'line');
      if (spots.length === 0) return void inform(NO_SPOT);
      // With many cursors, act like Toggle Line Comment: add where missing, and remove only if every line has a
      // bookmark.
      const bare = spots.filter((spot) => bookmarks.at(spot).length === 0);
      if (bare.length === 0) await bookmarks.toggleOff(spots.flatMap((spot) => bookmarks.at(spot)));
      await Promise.all(bare.map((spot) => bookmarks.add(spot)));
    },

    /** `{ label }` as the argument skips the question. */
    async addBookmark(...args) {
      const spots = spotsOf(workbench, args, 'selection');
      if (!spots[0]) return void inform(NO_SPOT);
      const [existing] = spots.flatMap((spot) => bookmarks.at(spot));
      const given = labelIn(args[0]);
      const value = (existing && labelOf(existing)) || oneLine(spots[0].text, 80);
      const title = existing ? 'Edit Bookmark Label' : 'Add Bookmark';
      const answer = given ?? (await vscode.window.showInputBox({ title, placeHolder: 'Label', value }));
      if (answer === undefined) return;
      const message = answer.trim();
      const there = [...new Set(spots.flatMap((spot) => bookmarks.at(spot)))];
      // Offer Undo only for labels that the user did not see in the input box.
      const known = ['', message, given ?? value];
      const overwritten = there.filter((one) => !known.includes(labelOf(one)));
      await Promise.all([
        bookmarks.update(there, { message: message || null }),
        ...spots.flatMap((spot) =>
          bookmarks.at(spot).length > 0 ? [] : bookmarks.add(spot, message ? { message } : {}),
        ),
      ]);
      if (overwritten.length > 0)
        offerUndo(`Replaced the label of ${nameOfBookmarks(overwritten)}.`, () => bookmarks.restore(there, 'message'));
    },

    async clearBookmarksInFile(uri) {
      const target = uri instanceof vscode.Uri ? uri : vscode.window.activeTextEditor?.document.uri;
      if (!target) return void inform('Open a file first.');
      const all = bookmarks.all(workbench.resources.of(target));
      const active = all.filter((one) => bookmarks.isActive(one));
      await clear(active, ' in this file', all.length - active.length);
    },

    clearBookmarks: () => clear(bookmarks.all(), ''),
  });
}

function labelIn(argument: unknown): string | undefined {
  return isObject(argument) && typeof argument.label === 'string' ? argument.label : undefined;
}
