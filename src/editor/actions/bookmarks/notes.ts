import * as vscode from 'vscode';
import { asNote } from '../../../core/bookmarks/bookmark';
import { isObject } from '../../../core/unknownValues';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { inform } from '../../host/messages';
import { tabsOf } from '../../host/tabs';
import type { Bookmarks } from './bookmarks';
import { NoteFiles } from './noteFiles';

export function registerNotes(workbench: Workbench, bookmarks: Bookmarks): vscode.Disposable {
  const files = new NoteFiles(workbench, bookmarks);
  const commands = registerCommands({
    /** `{ note }` as the argument skips the editor. */
    async editBookmarkNote(...args) {
      const [first] = args;
      const [bookmark] = bookmarks.meantBy(args);
      if (!bookmark) return void inform('There is no bookmark here.');
      if (isObject(first) && typeof first.note === 'string')
        return bookmarks.update([bookmark], { note: asNote(first.note) });

      const uri = files.uriOf(bookmark);
      const viewColumn = tabsOf(uri)[0]?.group.viewColumn ?? vscode.ViewColumn.Beside;
      await vscode.window.showTextDocument(uri, { viewColumn, preview: false });
    },
  });
  return vscode.Disposable.from(files, commands);
}
