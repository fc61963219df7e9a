import * as vscode from 'vscode';
import { labelOf, listNameOf } from '../../../core/bookmarks/bookmark';
import { noteOf } from '../../../core/bookmarks/note';
import { inFileOrder } from '../../../core/bookmarks/order';
import { addressOf, titleOf } from '../../../core/listings/summary';
import type { Marker } from '../../../core/markers/marker';
import { oneLine } from '../../../core/text/wording';
import type { Workbench } from '../../config/workbench';
import { withoutIcons } from '../../host/messages';
import { BookmarkPreview } from './preview';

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
