import * as vscode from 'vscode';
import { digitOf, DIGITS, isOnlyANumber, numberOf } from '../../../core/bookmarks/bookmark';
import type { Delta } from '../../../core/model/markers/deltas';
import { isUserEditable, type Marker } from '../../../core/model/markers/marker';
import { listed } from '../../../core/model/text/wording';
import { addressOf, titleOf } from '../../../core/presentation/listings/labels';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { inform, withoutIcons } from '../../host/messages';
import { NO_LOCATION } from '../editing/addMarker';
import type { Deletion } from '../editing/deletion';
import { locationsOf } from '../editing/newMarkerLocations';
import { offerUndo } from '../editing/offerUndo';
import { nameOfBookmarks, type Bookmarks } from './bookmarks';
import { goToBookmark } from './navigation';

/** Bookmarks 0 to 9. A number is on one bookmark of the workspace at most, whatever its list. */
export function registerNumbers(workbench: Workbench, bookmarks: Bookmarks, deletion: Deletion): vscode.Disposable {
  const { store, configuration, resources, activity } = workbench;
  const holdersOf = (digit: number): Marker[] => bookmarks.all().filter((one) => numberOf(one) === digit);
  const isBare = (one: Marker): boolean => isOnlyANumber(one, bookmarks.activeList);

  const ask = async (argument: unknown, digits: readonly number[], placeHolder: string) => {
    if (typeof argument === 'number' || typeof argument === 'string') {
      if (digitOf(argument) === undefined) throw new Error(`A bookmark's number is from 0 to 9, not ${argument}.`);
      return digitOf(argument);
    }
    const items = digits.map((digit) => {
      const [holder] = holdersOf(digit);
      const text = holder && `${addressOf(holder, resources.folders)} ${titleOf(holder, configuration.registry)}`;
      return { digit, label: String(digit), description: withoutIcons(text ?? '') };
    });
    return (await vscode.window.showQuickPick(items, { placeHolder }))?.digit;
  };

  /** Tells the user that bookmarks lost their numbers. Undo takes each number back from its current holder. */
  const offerUndoOfLoss = (losers: readonly Marker[]): void => {
    const digits = losers.flatMap((one) => numberOf(one) ?? []);
    if (digits.length === 0) return;
    const numbers = `${digits.length > 1 ? 'numbers' : 'number'} ${listed(digits.map(String))}`;
    offerUndo(`Took the ${numbers} from ${nameOfBookmarks(losers)}.`, () => {
      const returning = losers.filter(({ id }) => store.get(id));
      const holders = returning.flatMap((one) => holdersOf(numberOf(one) ?? -1)).filter(isUserEditable);
      return Promise.all([bookmarks.update(holders, { number: null }), bookmarks.restore(returning, 'number')]);
    });
  };

  /** Removes the bookmarks' numbers, and deletes those that had nothing else. */
  const release = async (holders: readonly Marker[]): Promise<void> => {
    const [bare, others] = [holders.filter(isBare), holders.filter((one) => !isBare(one))];
    await Promise.all([bare.length > 0 && deletion.deleteQuietly(bare), bookmarks.update(others, { number: null })]);
  };

  /** A number can also arrive by Undo Delete, Edit Attributes or the API. The last to claim it keeps it. */
  const keepUnique = (deltas: readonly Delta[]): void => {
    const claims = new Map<number, string>();
    for (const delta of deltas) {
      const digit = delta.kind === 'removed' ? undefined : numberOf(delta.marker);
      if (digit === undefined || (delta.kind === 'changed' && numberOf(delta.previous) === digit)) continue;
      if (configuration.registry.types.isSubtype(delta.marker.type, 'bookmark')) claims.set(digit, delta.marker.id);
    }
    const losers = [...claims].flatMap(([digit, id]) =>
      holdersOf(digit).filter((one) => one.id !== id && isUserEditable(one)),
    );
    if (losers.length === 0) return;
    activity.run(bookmarks.update(losers, { number: null }));
    offerUndoOfLoss(losers);
  };

  const commands = registerCommands({
    async toggleNumberedBookmark(...args) {
      const [location] = locationsOf(workbench, args, 'line');
      if (!location) return void inform(NO_LOCATION);
      const digit = await ask(args[0], DIGITS, 'Which number should this line have?');
      if (digit === undefined) return;
      const there = bookmarks.at(location);
      const holders = holdersOf(digit).filter(isUserEditable);
      const released = release(holders);
      if (there.some((one) => numberOf(one) === digit)) return released;
      const target = there.find((one) => numberOf(one) === undefined) ?? there[0];
      const attributes = { number: digit };
      await Promise.all([
        released,
        target ? bookmarks.update([target], attributes) : bookmarks.add(location, attributes),
      ]);
      const renumbered = target && numberOf(target) !== undefined ? [target] : [];
      offerUndoOfLoss([...holders.filter((one) => !isBare(one)), ...renumbered]);
    },

    async goToNumberedBookmark(argument) {
      const used = DIGITS.filter((digit) => holdersOf(digit).length > 0);
      if (argument === undefined && used.length === 0) return void inform('There are no numbered bookmarks.');
      const digit = await ask(argument, used, 'Go to a numbered bookmark');
      if (digit === undefined) return;
      const [bookmark] = holdersOf(digit);
      if (!bookmark) void inform(`There is no bookmark ${digit}.`);
      else if (bookmark.unplaced) void inform(`Bookmark ${digit} is unplaced: its text is gone for now.`);
      else await goToBookmark(workbench, bookmark);
    },
  });
  return vscode.Disposable.from(commands, store.onDidChange(keepUnique));
}
