import type * as vscode from 'vscode';
import { listNameOf } from '../../../core/bookmarks/bookmark';
import {
  isAmong,
  placeAtEnd,
  placeOfDrop,
  placeOfStep,
  ranksFor,
  type ListPosition,
} from '../../../core/bookmarks/manualOrder';
import { isUserEditable, type Marker } from '../../../core/model/markers/marker';
import { isObject } from '../../../core/unknownValues';
import { bookmarkFields, OWN_ORDER } from '../../../core/views/fields';
import { Order } from '../../../core/views/sortOrder';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { inform } from '../../host/messages';
import type { Targets } from '../../views/commandTargets';
import type { Pane } from '../../views/panes/pane';
import type { Bookmarks } from './bookmarks';

const IN_OWN_ORDER = [{ field: OWN_ORDER, reversed: false }];
const FLAT = { grouping: 'none', thenBy: 'none' };

/** Commands that put the bookmarks of the Bookmarks tree in an order of the user's own, and into lists. */
export function registerReordering(
  { resources }: Workbench,
  bookmarks: Bookmarks,
  targets: Targets,
  pane: Pane,
): vscode.Disposable {
  const isByList = (): boolean => pane.model.listing.plan.groupings.some(({ id }) => id === 'list');
  const isInOwnOrder = (): boolean => {
    const [first] = pane.model.state.sort ?? [];
    return first?.field === OWN_ORDER && !first.reversed;
  };

  const inOwnOrder = (markers: readonly Marker[]): Marker[] => {
    const reads = bookmarkFields(resources.folders).flatMap(({ id, sortsBy }) => (id === OWN_ORDER ? sortsBy : []));
    const criteria = reads.map((read) => ({ read, direction: 1 as const }));
    return new Order(criteria).sort(markers);
  };

  /** Changes the view's sort and grouping only as far as needed to show the bookmarks at their new place. */
  const showAt = (moving: readonly Marker[], { beside }: ListPosition): void => {
    const { model } = pane;
    const { grouping, thenBy, sort, sortsWithinStart } = model.state;
    const { listing } = model;
    const areApart = moving.some(({ id }) => listing.groupOf(id) !== listing.groupOf(beside.id));
    if (!areApart && isInOwnOrder()) return;
    if (!isInOwnOrder()) model.sortBy(OWN_ORDER);
    if (areApart) model.update(isByList() ? { ...FLAT, grouping: 'list' } : FLAT);
    const message = 'The view now shows your own order. To leave it, choose Show Bookmarks by File in its … menu.';
    void inform(message, 'Restore the View').then(
      (chosen) => chosen && model.update({ grouping, thenBy, sort, sortsWithinStart }),
    );
  };

  const move = async (
    args: readonly unknown[],
    placeOf: (shown: readonly Marker[], moving: readonly Marker[]) => ListPosition | undefined,
    isOntoHeading = false,
  ): Promise<void> => {
    const all = bookmarks.all().filter(isUserEditable);
    const shown = pane.model.listing.root.markers().filter(isAmong(all));
    const meant = targets.markersOf(args);
    if (meant.length === 0) return void inform('Select a bookmark to move.');
    const moving = shown.filter(isAmong(meant));
    if (moving.length === 0) return void inform('Only bookmarks that were added by hand can be moved.');
    const place = placeOf(shown, moving);
    if (!place) return;
    const list = listNameOf(place.beside);
    const joining = isByList() ? moving.filter((one) => listNameOf(one) !== list) : [];
    // A change of list is visible in any sort order, so no ranks are needed.
    if (isOntoHeading && joining.length > 0 && !isInOwnOrder())
      return bookmarks.update(joining, { list: list ?? null });
    const joinsList = isAmong(joining);
    const ranks = ranksFor(inOwnOrder(all), moving, place);
    const writes = all
      .filter((one) => ranks.has(one.id) || joinsList(one))
      .map((one) =>
        bookmarks.update([one], { order: ranks.get(one.id), ...(joinsList(one) && { list: list ?? null }) }),
      );
    showAt(moving, place);
    await Promise.all(writes);
  };

  return registerCommands({
    moveBookmarksUp: (...args) => move(args, (shown, moving) => placeOfStep(shown, moving, 'up', isByList())),
    moveBookmarksDown: (...args) => move(args, (shown, moving) => placeOfStep(shown, moving, 'down', isByList())),

    /** `onto` is a row, a heading, or nothing for the space below the rows. */
    dropBookmarks(dragged, onto) {
      if (!isObject(onto)) return move([dragged], placeAtEnd);
      const rows = targets.markersOf([onto]);
      if (onto.isHeading === true)
        return move([dragged], (shown, moving) => placeAtEnd(shown.filter(isAmong(rows)), moving), true);
      return move([dragged], (shown, moving) => {
        const row = shown.find(isAmong(rows));
        return row && placeOfDrop(shown, moving, row);
      });
    },

    showBookmarksInMyOrder: () => pane.model.update({ ...FLAT, sort: IN_OWN_ORDER }),
    showBookmarksByFile() {
      const { model } = pane;
      model.update({ grouping: undefined, thenBy: undefined, sort: undefined });
      // The default grouping is by file, unless markers.json says otherwise.
      if (model.listing.plan.groupings[0]?.id !== 'file') model.update({ grouping: 'file' });
    },
  });
}
