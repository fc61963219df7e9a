import * as vscode from 'vscode';
import { labelOf } from '../../../core/bookmarks/bookmark';
import { formatHandle } from '../../../core/keeping/elements/elementHandle';
import { memberOf } from '../../../core/keeping/elements/markerElement';
import { isUserEditable, type Marker } from '../../../core/model/markers/marker';
import { counted, oneLine } from '../../../core/model/text/wording';
import { isObject } from '../../../core/unknownValues';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { inform } from '../../host/messages';
import type { ElementModel } from '../../keeping/elements/elementModel';
import { NO_LOCATION } from '../editing/addMarker';
import { describeDeletion, type Deletion } from '../editing/deletion';
import { locationsOf } from '../editing/newMarkerLocations';
import { offerUndo } from '../editing/offerUndo';
import { nameOfBookmarks, type Bookmarks } from './bookmarks';

/** Commands that set, label and clear bookmarks. */
export function registerToggling(workbench: Workbench, bookmarks: Bookmarks, deletion: Deletion): vscode.Disposable {
  /** @param others how many bookmarks of other lists stay */
  const clear = async (found: readonly Marker[], place: string, others = 0): Promise<void> => {
    const editable = found.filter(isUserEditable);
    const kept = others > 0 ? ` Kept ${counted(others, 'bookmark')} outside the active list.` : '';
    if (editable.length === 0) void inform(`There are no bookmarks to clear${place}.${kept}`);
    await deletion.delete(editable, describeDeletion(editable.length, found.length - editable.length) + kept);
  };

  return registerCommands({
    async toggleBookmark(...args) {
      const locations = locationsOf(workbench, args, 'line');
      if (locations.length === 0) return void inform(NO_LOCATION);
      // With many cursors, act like Toggle Line Comment: add where missing, and remove only if every line has a
      // bookmark.
      const bare = locations.filter((location) => bookmarks.at(location).length === 0);
      if (bare.length === 0) await bookmarks.toggleOff(locations.flatMap((location) => bookmarks.at(location)));
      await Promise.all(bare.map((location) => bookmarks.add(location)));
    },

    /** `{ label }` as the argument skips the question. */
    async addBookmark(...args) {
      const locations = locationsOf(workbench, args, 'selection');
      if (!locations[0]) return void inform(NO_LOCATION);
      const [existing] = locations.flatMap((location) => bookmarks.at(location));
      const given = labelIn(args[0]);
      const value = (existing && labelOf(existing)) || oneLine(locations[0].text, 80);
      const title = existing ? 'Edit Bookmark Label' : 'Add Bookmark';
      const answer = given ?? (await vscode.window.showInputBox({ title, placeHolder: 'Label', value }));
      if (answer === undefined) return;
      const message = answer.trim();
      const there = [...new Set(locations.flatMap((location) => bookmarks.at(location)))];
      // Offer Undo only for labels that the user did not see in the input box.
      const known = ['', message, given ?? value];
      const overwritten = there.filter((one) => !known.includes(labelOf(one)));
      await Promise.all([
        bookmarks.update(there, { message: message || null }),
        ...locations.flatMap((location) =>
          bookmarks.at(location).length > 0 ? [] : bookmarks.add(location, message ? { message } : {}),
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

/** Sets or removes bookmarks on the names of the symbols at the cursors. */
export async function toggleSymbolBookmarks(
  workbench: Workbench,
  elements: ElementModel,
  bookmarks: Bookmarks,
  args: readonly unknown[],
): Promise<void> {
  const resource = locationsOf(workbench, args, 'selection')[0]?.resource;
  const outline = resource === undefined ? undefined : await elements.outlineOf(resource);
  // The cursors are read again, since the user may have typed while the symbols were on their way.
  const locations = locationsOf(workbench, args, 'selection').filter((location) => location.resource === resource);
  const members = outline ? locations.flatMap((location) => memberOf(location, outline) ?? []) : [];
  const bodies = [...new Set(members.flatMap((member) => outline?.bodyOf(member) ?? []))];
  if (resource === undefined || bodies.length === 0) {
    return void inform(
      'There is no symbol at the cursor. Symbols come from the language’s extension, as in the Outline view.',
    );
  }

  const existing = bookmarks.all(resource).filter((one) => isUserEditable(one) && bookmarks.isActive(one));
  const marked = bodies.map(({ handle, nameRange }) => {
    const symbol = formatHandle(handle);
    return { symbol, range: nameRange, twins: existing.filter(({ attributes }) => attributes.symbol === symbol) };
  });
  const bare = marked.filter(({ twins }) => twins.length === 0);
  if (bare.length === 0) await bookmarks.toggleOff(marked.flatMap(({ twins }) => twins));
  await Promise.all(bare.map(({ symbol, range }) => bookmarks.add({ resource, range }, { symbol })));
}
