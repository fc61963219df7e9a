import * as vscode from 'vscode';
import type { Marker } from '../../../core/model/markers/marker';
import { fileOf } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { countOf, narrowingOf } from '../../../core/presentation/listings/labels';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { registerCommands } from '../../host/commands';
import { Lifetime } from '../../host/lifetime';
import type { Targets } from '../commandTargets';
import type { ImportOffers } from '../importOffers';
import { Pane, publishPaneContext, resetPaneContext } from '../panes/pane';
import type { ViewModels } from '../panes/viewModels';
import { FindingAges } from './findingAges';
import { registerKeybindingTargets } from './keybindingTargets';
import { TreeData } from './treeData';
import { GroupNode, MarkerNode, type TreeNode } from './treeNodes';

/** One of the TreeViews in the Markers container. */
export class MarkerTree extends Lifetime {
  private readonly data: TreeData;
  private readonly view: vscode.TreeView<TreeNode>;
  private readonly refreshing: Debounced;
  private readonly ages: FindingAges | undefined;
  /** The number of our own `reveal` calls in progress. Their selections do not count as using the pane. */
  private revealing = 0;

  constructor(
    readonly pane: Pane,
    private readonly workbench: Workbench,
    offers: ImportOffers,
  ) {
    super();
    this.data = this.own(new TreeData(pane, workbench, offers));
    this.view = this.own(
      vscode.window.createTreeView(`markers.${pane.id}`, {
        treeDataProvider: this.data,
        canSelectMany: true,
        showCollapseAll: true,
        manageCheckboxStateManually: true,
        dragAndDropController: pane.id === 'bookmarks' ? BOOKMARK_DRAGGING : undefined,
      }),
    );
    this.refreshing = this.own(workbench.activity.debounce(60, () => this.refresh()));
    this.own(pane.onDidChange(() => this.refreshing.schedule()));
    this.own(offers.onDidChange(() => this.refreshing.schedule()));
    this.own(this.view.onDidChangeVisibility(() => this.updateHeader()));
    this.own(
      this.view.onDidChangeSelection(({ selection }) => selection.length > 0 && !this.revealing && pane.noteUse()),
    );
    this.own(this.view.onDidChangeCheckboxState(({ items }) => this.onTicked(items)));
    this.own(registerCommands({ [`${pane.id}.showMore`]: (groupId) => this.data.showMore(String(groupId)) }));
    this.own(registerKeybindingTargets(pane.id, this.view));
    if (pane.id === 'problems') {
      this.ages = this.own(new FindingAges(workbench));
      this.own(this.ages.onDidChange(() => this.updateHeader()));
    }
    resetPaneContext(pane);
    this.refreshing.schedule();
  }

  get isVisible(): boolean {
    return this.view.visible;
  }

  get selection(): readonly TreeNode[] {
    return this.view.selection;
  }

  /** Selects a marker's row, unless that would bring the tree into view. */
  async select(marker: Marker): Promise<void> {
    if (!this.view.visible) return;
    this.refreshing.flush();
    const node = this.data.nodeOf(marker);
    if (node) await this.reveal(node, false);
  }

  /** Scrolls to a file and selects it, unless a row of it is selected already, as after a click here. */
  async revealFile(file: Resource): Promise<void> {
    const isInFile = (row: TreeNode): boolean => row instanceof MarkerNode && fileOf(row.marker.resource) === file;
    if (!this.view.visible || this.selection.some(isInFile)) return;
    this.refreshing.flush();
    const node = this.data.nodeOfFile(file);
    if (node) await this.reveal(node, !(node instanceof MarkerNode));
  }

  private async reveal(node: TreeNode, expand: boolean): Promise<void> {
    this.revealing++;
    try {
      await this.view.reveal(node, { select: true, focus: false, expand });
    } finally {
      this.revealing--;
    }
  }

  private refresh(): void {
    this.data.refresh();
    this.updateHeader();
  }

  private updateHeader(): void {
    const { id, model } = this.pane;
    // Build no listing for a tree that was never opened. Problems is the exception, because its badge always shows.
    if (!this.view.visible && id !== 'problems' && !model.isListed) return;
    const { listing } = model;
    const { root, total, plan } = listing;
    this.setText('title', plan.view.name);
    // Not the view's `message`, which updates later than the rows and so moves them under the pointer.
    const summary = [
      total > 0 && countOf(listing),
      narrowingOf(plan, this.workbench.resources.folders),
      this.ages?.label,
    ];
    this.setText('description', summary.filter(Boolean).join(' · '));
    publishPaneContext(this.pane);
    if (id === 'problems') {
      this.view.badge = root.size > 0 ? { value: root.size, tooltip: `Problems: ${countOf(listing)}` } : undefined;
    }
  }

  /** VS Code redraws for every assignment, even of the same text. */
  private setText(part: 'title' | 'description', text: string): void {
    if ((this.view[part] ?? '') !== text) this.view[part] = text;
  }

  private onTicked(items: readonly [TreeNode, vscode.TreeItemCheckboxState][]): void {
    for (const [node, state] of items) {
      if (!(node instanceof MarkerNode)) continue;
      this.data.onTicked(node);
      void vscode.commands.executeCommand('markers.setDone', node, state === vscode.TreeItemCheckboxState.Checked);
    }
  }
}

/** The trees that package.json declares. Each starts with the view of the same id. */
const TREE_IDS = ['problems', 'tasks', 'bookmarks', 'all'];

export function createTrees(
  workbench: Workbench,
  views: ViewModels,
  targets: Targets,
  offers: ImportOffers,
): MarkerTree[] {
  return TREE_IDS.map((id) => {
    const pane = new Pane(id, id, views, workbench);
    const tree = new MarkerTree(pane, workbench, offers);
    targets.addPane(pane, () => tree.selection);
    workbench.context.subscriptions.push(pane, tree);
    return tree;
  });
}

/** The type by which VS Code knows rows of this tree. */
const ROWS = 'application/vnd.code.tree.markers.bookmarks';

/** Makes the rows of the Bookmarks tree draggable. `markers.dropBookmarks` handles the drop. */
const BOOKMARK_DRAGGING: vscode.TreeDragAndDropController<TreeNode> = {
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
