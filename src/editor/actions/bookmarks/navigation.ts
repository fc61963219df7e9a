import * as vscode from 'vscode';
import { neighbourOf } from '../../../core/bookmarks/fileOrder';
import { serialQueue } from '../../../core/concurrency';
import type { Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { rangeOf, type Range } from '../../../core/model/text/range';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { inform } from '../../host/messages';
import { toEditorRange } from '../../host/ranges';
import { uriOfTab } from '../../host/tabs';
import { revealPlace } from '../../views/reveal';
import type { Bookmarks } from './bookmarks';
import { pickBookmark } from './picker';

/** Jumps run one at a time, because each starts where the previous one ended. */
const inTurn = serialQueue();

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

/** The files of the active diff editor: the old side if it has the cursor, and then the new side. */
function sidesOfActiveDiff({ resources }: Workbench): Resource[] {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  if (!(input instanceof vscode.TabInputTextDiff)) return [];
  const focused = vscode.window.activeTextEditor?.document.uri;
  const isOnOldSide = focused?.toString() === input.original.toString();
  return [...(isOnOldSide ? [input.original] : []), input.modified].map((uri) => resources.of(uri));
}

/**
 * Reveals a range in a visible diff of the file, since opening the file would cover the diff with a plain editor.
 * Resolves to false if there is no such diff, or a plain editor shows the file in a group that is as good.
 */
async function revealInDiff(workbench: Workbench, resource: Resource, range: Range): Promise<boolean> {
  const { activeTextEditor: editor, tabGroups } = vscode.window;
  const isWanted = (uri: vscode.Uri | undefined): boolean => !!uri && workbench.resources.of(uri) === resource;
  const selection = toEditorRange(range);
  const { activeTab } = tabGroups.activeTabGroup;

  // This also handles a diff's old side, and editors that the API has no tab type for, such as the multi-file diff.
  const isPlain =
    activeTab?.input instanceof vscode.TabInputText || activeTab?.input instanceof vscode.TabInputNotebook;
  if (editor && isWanted(editor.document.uri) && !isPlain && !(activeTab && isWanted(uriOfTab(activeTab)))) {
    editor.selection = new vscode.Selection(selection.start, selection.end);
    editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    return true;
  }

  const isDiff = ({ input }: vscode.Tab): boolean => input instanceof vscode.TabInputTextDiff;
  const [tab] = tabGroups.all
    .flatMap((group) => (group.activeTab && isWanted(uriOfTab(group.activeTab)) ? [group.activeTab] : []))
    .sort((a, b) => Number(b.group.isActive) - Number(a.group.isActive) || Number(isDiff(a)) - Number(isDiff(b)));
  if (!(tab?.input instanceof vscode.TabInputTextDiff)) return false;
  const options = { selection, viewColumn: tab.group.viewColumn, preview: tab.isPreview };
  await vscode.commands.executeCommand('vscode.diff', tab.input.original, tab.input.modified, tab.label, options);
  return true;
}
