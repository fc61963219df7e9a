import * as vscode from 'vscode';
import { digitOf, DIGITS, isOnlyANumber, numberOf } from '../../../core/bookmarks/bookmark';
import { addressOf, titleOf } from '../../../core/listings/summary';
import type { Delta } from '../../../core/markers/deltas';
import { isUserEditable, type Marker } from '../../../core/markers/marker';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { inform, withoutIcons } from '../../host/messages';
import { NO_SPOT } from '../editing/addMarker';
import type { Deletion } from '../editing/deletion';
import { spotsOf } from '../editing/spots';
import type { Bookmarks } from './bookmarks';
import { goToBookmark } from './navigation';

/** Bookmarks 0 to 9. A number is on one bookmark of the workspace at most, whatever its list. */
export function registerNumbers(workbench: Workbench, bookmarks: Bookmarks, deletion: Deletion): vscode.Disposable {
  const { store, configuration, resources, activity } = workbench;
  const holdersOf = (digit: number): Marker[] => bookmarks.all().filter((one) => numberOf(one) === digit);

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

  const release = async (holders: readonly Marker[]): Promise<void> => {
    const editable = holders.filter(isUserEditable);
    const bare = editable.filter(isOnlyANumber);
    const labelled = editable.filter((one) => !isOnlyANumber(one));
    await Promise.all([bare.length > 0 && deletion.deleteQuietly(bare), bookmarks.update(labelled, { number: null })]);
  };

  /** A number can also arrive by Undo Delete, Edit Attributes or the API. The last to claim it keeps it. */
  const keepUnique = (deltas: readonly Delta[]): void => {
    const claims = new Map<number, string>();
    for (const delta of deltas) {
      const digit = delta.kind === 'removed' ? undefined : numberOf(delta.marker);
      if (digit === undefined || (delta.kind === 'changed' && numberOf(delta.previous) === digit)) continue;
      if (configuration.registry.types.isSubtype(delta.marker.type, 'bookmark')) claims.set(digit, delta.marker.id);
    }
    for (const [digit, id] of claims) {
      const others = holdersOf(digit).filter((one) => one.id !== id && isUserEditable(one));
      activity.run(bookmarks.update(others, { number: null }));
    }
  };

  const commands = registerCommands({
    async toggleNumberedBookmark(...args) {
      const [spot] = spotsOf(workbench, args, 'line');
      if (!spot) return void inform(NO_SPOT);
      const digit = await ask(args[0], DIGITS, 'Which number should this line have?');
      if (digit === undefined) return;
      const there = bookmarks.at(spot);
      const released = release(holdersOf(digit));
      if (there.some((one) => numberOf(one) === digit)) return released;
      const attributes = { number: digit };
      await Promise.all([
        released,
        there[0] ? bookmarks.update([there[0]], attributes) : bookmarks.add(spot, attributes),
      ]);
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
