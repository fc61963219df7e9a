import * as vscode from 'vscode';
import { labelOf, listNameOf, noteOf } from '../../../core/bookmarks/bookmark';
import { inFileOrder } from '../../../core/bookmarks/fileOrder';
import type { Marker } from '../../../core/model/markers/marker';
import { isInNotebook } from '../../../core/model/markers/notebookCells';
import { oneLine } from '../../../core/model/text/wording';
import { addressOf, titleOf } from '../../../core/presentation/listings/labels';
import type { Workbench } from '../../config/workbench';
import { withoutIcons } from '../../host/messages';
import { toEditorRange } from '../../host/ranges';
import { uriOfTab } from '../../host/tabs';

interface Item extends vscode.QuickPickItem {
  readonly bookmark: Marker;
}

/** Shows a quick pick of bookmarks, the active file's first, and previews the highlighted one. */
export async function pickBookmark(
  workbench: Workbench,
  bookmarks: readonly Marker[],
  list: string | undefined,
): Promise<Marker | undefined> {
  const { texts, resources, configuration } = workbench;
  const document = vscode.window.activeTextEditor?.document;
  const here = document && texts.resourceOf(document);
  const items = inFileOrder(bookmarks, resources.folders)
    .sort((a, b) => Number(b.resource === here) - Number(a.resource === here))
    .map((bookmark): Item => {
      const excerpt = bookmark.details?.excerpt ?? '';
      const parts = [
        addressOf(bookmark, resources.folders),
        list === undefined && listNameOf(bookmark),
        labelOf(bookmark) && labelOf(bookmark) !== excerpt && excerpt,
      ];
      return {
        bookmark,
        label: withoutIcons(titleOf(bookmark, configuration.registry)),
        description: withoutIcons(oneLine(parts.filter(Boolean).join(' · '))),
        detail: withoutIcons(oneLine(noteOf(bookmark), 2000)) || undefined,
      };
    });

  const preview = new BookmarkPreview(workbench);
  const picked = await vscode.window.showQuickPick(items, {
    placeHolder: list === undefined ? 'Go to a bookmark' : `Go to a bookmark of "${list}"`,
    matchOnDescription: true,
    matchOnDetail: true,
    onDidSelectItem: (item: Item) => preview.show(item.bookmark),
  });
  await preview.end(picked?.bookmark);
  return picked?.bookmark;
}

/** Shows markers in the active editor group without moving a cursor, and can put the group back as it was. */
class BookmarkPreview {
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.rangeHighlightBackground'),
  });
  private readonly group = vscode.window.tabGroups.activeTabGroup;
  private readonly tabsBefore = this.group.tabs.map((tab) => ({
    uri: uriOfTab(tab),
    label: tab.label,
    isActive: tab.isActive,
    isPreview: tab.isPreview,
  }));
  private readonly editorBefore = vscode.window.activeTextEditor;
  private readonly selectionsBefore = this.editorBefore?.selections;
  /** How far each document was scrolled before it was first shown. */
  private readonly scrolls = new Map<vscode.TextDocument, vscode.Range | undefined>();
  private wanted: Marker | undefined;
  private showing = Promise.resolve();

  constructor(private readonly workbench: Workbench) {}

  /** Shows one marker at a time, and skips those that the user has already moved past. */
  show(marker: Marker): void {
    this.wanted = marker;
    this.showing = this.showing
      .then(() => (this.wanted === marker ? this.display(marker) : undefined))
      // A folder or an image has no preview, and can be picked all the same.
      .catch(() => undefined);
  }

  /** Closes the preview tabs. If nothing was picked, also returns to where the user was. */
  async end(picked: Marker | undefined): Promise<void> {
    this.wanted = undefined;
    await this.showing;
    this.highlight.dispose();
    const pickedUri = picked && this.workbench.texts.uriOf(picked.resource);
    const kept = new Set([pickedUri, ...this.tabsBefore.map(({ uri }) => uri)].map(String));
    const shown = new Set([...this.scrolls.keys()].map(({ uri }) => String(uri)));
    const previewTabs = this.group.tabs.filter((tab) => {
      const uri = String(uriOfTab(tab));
      return shown.has(uri) && !kept.has(uri) && !tab.isDirty;
    });
    if (!picked && shown.size > 0) await this.goBack();
    await vscode.window.tabGroups.close(
      previewTabs.filter((tab) => this.group.tabs.includes(tab)),
      true,
    );
  }

  private async display({ id, resource }: Marker): Promise<void> {
    const { texts, store } = this.workbench;
    // Showing a cell takes the focus from the list.
    if (isInNotebook(resource)) return;
    const document = await vscode.workspace.openTextDocument(texts.uriOf(resource));
    const options = { viewColumn: this.group.viewColumn, preview: true, preserveFocus: true };
    const editor = await vscode.window.showTextDocument(document, options);
    if (!this.scrolls.has(document)) this.scrolls.set(document, editor.visibleRanges[0]);
    const range = store.get(id)?.range;
    editor.setDecorations(this.highlight, range ? [toEditorRange(range)] : []);
    if (range) editor.revealRange(toEditorRange(range), vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  private async goBack(): Promise<void> {
    const { commands, window } = vscode;
    const { viewColumn } = this.group;
    // A preview takes the place of the group's one preview tab.
    const displaced = this.tabsBefore.find(({ isPreview }) => isPreview)?.uri;
    if (displaced) await commands.executeCommand('vscode.open', displaced, { viewColumn, preview: true });
    // By index, because a diff or the settings cannot be opened by a URI.
    const active = this.tabsBefore.find(({ isActive }) => isActive);
    const index = this.group.tabs.findIndex(
      (tab) => tab.label === active?.label && String(uriOfTab(tab)) === String(active.uri),
    );
    if (index >= 0) await commands.executeCommand('workbench.action.openEditorAtIndex', index);

    const editor = window.activeTextEditor;
    if (!editor || editor.document !== this.editorBefore?.document) return;
    if (this.selectionsBefore) editor.selections = this.selectionsBefore;
    const visible = this.scrolls.get(editor.document);
    if (visible) await scrollTo(editor, visible.start.line);
  }
}

/** Revealing a line at the top leaves a margin above it, so this scrolls by the difference. */
async function scrollTo(editor: vscode.TextEditor, line: number): Promise<void> {
  const by = line - (editor.visibleRanges[0]?.start.line ?? line);
  if (by === 0) return;
  await vscode.commands.executeCommand('editorScroll', { to: by < 0 ? 'up' : 'down', by: 'line', value: Math.abs(by) });
}
