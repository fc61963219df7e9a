import * as vscode from 'vscode';
import { GroupNode, MarkerNode, type TreeNode } from './treeNodes';

/** The type by which VS Code knows rows of this tree. */
const ROWS = 'application/vnd.code.tree.markers.bookmarks';

/** Makes the rows of the Bookmarks tree draggable. `markers.dropBookmarks` handles the drop. */
export const BOOKMARK_DRAGGING: vscode.TreeDragAndDropController<TreeNode> = {
  dragMimeTypes: [ROWS],
  dropMimeTypes: [ROWS],

  handleDrag(nodes, transfer) {
    const markerIds = nodes.flatMap((node) => ('markerIds' in node ? node.markerIds : []));
    transfer.set(ROWS, new vscode.DataTransferItem({ markerIds }));
  },

  async handleDrop(target, transfer) {
    const dragged: unknown = transfer.get(ROWS)?.value;
    const isHeading = target instanceof GroupNode;
    if (!dragged || (target && !isHeading && !(target instanceof MarkerNode))) return;
    const onto = target && { markerIds: target.markerIds, isHeading };
    await vscode.commands.executeCommand('markers.dropBookmarks', dragged, onto);
  },
};
