import * as vscode from 'vscode';
import { neighbourOf } from '../../../core/bookmarks/order';
import type { Marker } from '../../../core/markers/marker';
import { rangeOf } from '../../../core/text/range';
import { takingTurns } from '../../../core/turns';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { inform } from '../../host/messages';
import { revealPlace } from '../../views/reveal';
import type { Bookmarks } from './bookmarks';
import { revealInDiff, sidesOfActiveDiff } from './diffs';
import { pickBookmark } from './picker';

/** Jumps run one at a time, because each starts where the previous one ended. */
const inTurn = takingTurns();

export function registerNavigation(workbench: Workbench, bookmarks: Bookmarks): vscode.Disposable {
  const { texts, resources } = workbench;

  const step = async (direction: 'next' | 'previous'): Promise<void> => {
    const editor = vscode.window.activeTextEditor;
    // Stay within the active diff if it has a bookmark.
    const side = sidesOfActiveDiff(workbench).find((file) => bookmarks.reachable(file).some(({ range }) => range));
    const cursor = editor && {
      resource: side ?? texts.resourceOf(editor.document),
      line: editor.selection.active.line,
    };
    const bookmark = neighbourOf(bookmarks.reachable(side), cursor, direction, resources.folders);
    if (bookmark) await reveal(workbench, bookmark);
    else void inform(bookmarks.noBookmarksMessage());
  };

  return registerCommands({
    nextBookmark: () => inTurn(() => step('next')),
    previousBookmark: () => inTurn(() => step('previous')),

    async goToBookmark() {
      const reachable = bookmarks.reachable();
      if (reachable.length === 0) return void inform(bookmarks.noBookmarksMessage());
      const bookmark = await pickBookmark(workbench, reachable, bookmarks.activeList);
      if (bookmark) await goToBookmark(workbench, bookmark);
    },

    selectBookmarkedLines() {
      const editor = vscode.window.activeTextEditor;
      if (!editor) return void inform('Open a file first.');
      const { document } = editor;
      const lines = new Set(
        bookmarks.reachable(texts.resourceOf(document)).flatMap(({ range }) => range?.startLine ?? []),
      );
      if (lines.size === 0) return void inform(bookmarks.noBookmarksMessage(' in this file'));
      editor.selections = [...lines]
        .sort((a, b) => a - b)
        .map((line) => document.validateRange(new vscode.Range(line, 0, line, Number.MAX_SAFE_INTEGER)))
        .map(({ start, end }) => new vscode.Selection(start, end));
      editor.revealRange(editor.selection);
    },
  });
}

export function goToBookmark(workbench: Workbench, bookmark: Marker): Promise<void> {
  return inTurn(() => reveal(workbench, bookmark));
}

/** Puts the cursor at the bookmark's start. Selecting the line, as views do, would let the next key replace it. */
async function reveal(workbench: Workbench, { id, resource }: Marker): Promise<void> {
  const startNow = () => {
    const { range, unplaced } = workbench.store.get(id) ?? {};
    if (!range || unplaced) return undefined;
    return rangeOf(range.startLine, range.startColumn, range.startLine, range.startColumn);
  };
  const start = startNow();
  if (start && (await revealInDiff(workbench, resource, start))) return;
  await revealPlace(workbench, resource, startNow, {});
}
