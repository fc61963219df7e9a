import * as vscode from 'vscode';
import { listNameOf } from '../../../core/bookmarks/bookmark';
import { groupBy } from '../../../core/collections';
import { isUserEditable } from '../../../core/model/markers/marker';
import { counted, oneLine } from '../../../core/model/text/wording';
import { compareText } from '../../../core/views/sortOrder';
import { registerCommands } from '../../host/commands';
import { inform, withoutIcons } from '../../host/messages';
import { offerUndo } from '../editing/offerUndo';
import type { Bookmarks } from './bookmarks';

/** Commands for named lists. Names as arguments skip the questions, and `""` means no list. */
export function registerLists(bookmarks: Bookmarks): vscode.Disposable {
  const commands = registerCommands({
    async chooseBookmarkList(argument) {
      const question = 'Which list should new bookmarks join, and Next and Previous walk?';
      const name = nameIn(argument) ?? (await askList(bookmarks, question, 'All Bookmarks'));
      if (name !== undefined) await bookmarks.activate(name || undefined);
    },

    async moveBookmarksToList(...args) {
      const moving = bookmarks.meantBy(args);
      if (moving.length === 0) return void inform('There is no bookmark here.');
      const question = `Move ${counted(moving.length, 'bookmark')} to which list?`;
      const name = nameIn(args[0]) ?? (await askList(bookmarks, question, 'No List'));
      if (name !== undefined) await bookmarks.update(moving, { list: name || null });
    },

    async renameBookmarkList(first, second) {
      if (listItems(bookmarks).length === 0) return void inform('There are no bookmark lists.');
      const from = nameIn(first) ?? (await askList(bookmarks, 'Rename which list?'));
      const to = from && (nameIn(second) ?? (await askName('Rename Bookmark List', from)));
      if (!to || to === from) return;
      const members = bookmarks.all().filter((one) => listNameOf(one) === from && isUserEditable(one));
      const isMerge = members.length > 0 && bookmarks.all().some((one) => listNameOf(one) === to);
      const wasActive = bookmarks.activeList === from;
      await Promise.all([bookmarks.update(members, { list: to }), wasActive && bookmarks.activate(to)]);
      if (isMerge)
        offerUndo(`Merged the list "${oneLine(from, 30)}" into "${oneLine(to, 30)}".`, () =>
          Promise.all([bookmarks.restore(members, 'list'), wasActive && bookmarks.activate(from)]),
        );
    },
  });
  return vscode.Disposable.from(commands, showActiveList(bookmarks));
}

/** Shows the active list in the status bar, because it makes Next and Previous skip other bookmarks. */
function showActiveList(bookmarks: Bookmarks): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('markers.bookmarkList', vscode.StatusBarAlignment.Left);
  item.name = 'Bookmark List';
  item.tooltip = 'The active bookmark list. Click to choose another.';
  item.command = 'markers.chooseBookmarkList';
  const render = (): void => {
    item.text = `$(bookmark) ${withoutIcons(oneLine(bookmarks.activeList ?? '', 30))}`;
    if (bookmarks.activeList === undefined) item.hide();
    else item.show();
  };
  render();
  return vscode.Disposable.from(item, bookmarks.onDidChangeActiveList(render));
}

/** A list exists while it has a bookmark or is the active one. */
function listItems(bookmarks: Bookmarks): (vscode.QuickPickItem & { name: string })[] {
  const { activeList } = bookmarks;
  const lists = groupBy(bookmarks.all(), listNameOf);
  return [...new Set([...lists.keys(), activeList])]
    .filter((name) => name !== undefined)
    .sort(compareText)
    .map((name) => ({
      name,
      label: withoutIcons(oneLine(name)),
      description: `${counted(lists.get(name)?.length ?? 0, 'bookmark')}${name === activeList ? ' · active' : ''}`,
    }));
}

/** @param none the label for choosing no list. With it, a new list can be named too. */
async function askList(bookmarks: Bookmarks, placeHolder: string, none?: string): Promise<string | undefined> {
  const separator = { name: '', label: '', kind: vscode.QuickPickItemKind.Separator };
  const others = none ? [separator, { name: undefined, label: 'New List…' }, { name: '', label: none }] : [];
  const picked = await vscode.window.showQuickPick([...listItems(bookmarks), ...others], { placeHolder });
  return picked && (picked.name ?? askName('New Bookmark List'));
}

async function askName(title: string, value = ''): Promise<string | undefined> {
  const validateInput = (text: string): string | undefined => (text.trim() ? undefined : 'A list needs a name.');
  return nameIn(await vscode.window.showInputBox({ title, value, placeHolder: 'Name', validateInput }));
}

function nameIn(argument: unknown): string | undefined {
  return typeof argument === 'string' ? argument.trim() : undefined;
}
