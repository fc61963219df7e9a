import * as vscode from 'vscode';
import type { Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { notesAbove } from '../../../core/presentation/listings/folderNote';
import type { Group } from '../../../core/presentation/listings/group';
import { doubtOf } from '../../../core/presentation/listings/labels';
import { innermostOfRow, isFileHeading, outermostOfRow } from '../../../core/presentation/listings/treeLayout';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { describeMarker } from '../describeMarker';
import type { ImportOffers } from '../importOffers';
import type { Pane } from '../panes/pane';
import { ShownRows } from './shownRows';
import { noteItem, offerItem, showAllItem, treeItemOf } from './treeItems';
import {
  BannerNode,
  FlowNode,
  GroupNode,
  MarkerNode,
  MoreNode,
  RelatedNode,
  relatedNodesUnder,
  type TreeNode,
} from './treeNodes';

/** VS Code is sent every child of an open node, visible or not, so children come in pages. */
const PAGE_SIZE = 100;
/** Groups start open until about this many rows show. */
const OPEN_ROWS = 300;
const OVERVIEW_SIZE = 30;

/** Serves a pane's listing to a TreeView. */
export class TreeData extends Lifetime implements vscode.TreeDataProvider<TreeNode> {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  /** How many children show, for the groups where that is more than a page. */
  private readonly limits = new Map<string, number>();
  private readonly shown = new ShownRows({
    childrenOf: (parent) => this.nodesUnder(parent),
    itemOf: (node) => this.itemOf(node),
    tooltipOf: (node) => this.tooltipOf(node)?.value,
  });

  readonly onDidChangeTreeData = this.changed.event;

  constructor(
    private readonly pane: Pane,
    private readonly workbench: Workbench,
    private readonly offers: ImportOffers,
  ) {
    super();
  }

  /** Redraws the tree, unless it would look the same. */
  refresh(): void {
    if (this.shown.catchUp()) return;
    this.shown.clear();
    this.changed.fire();
  }

  /** VS Code draws the tick itself, so the row's recorded look is out of date. */
  onTicked(node: TreeNode): void {
    this.shown.forget(node);
  }

  /** Each page is as long as all before it, so the last of 100,000 rows is ten clicks away. */
  showMore(groupId: string): void {
    this.limits.set(groupId, this.limitOf(groupId) * 2);
    this.refresh();
  }

  /** The node of a marker that the view shows, with the pages up to it opened. */
  nodeOf(marker: Marker): MarkerNode | undefined {
    const group = this.pane.listing.groupOf(marker.id);
    if (!group) return undefined;
    this.openPagesTo(group, group.rows.indexOf(marker));
    this.openPagesAbove(group);
    return new MarkerNode(marker, group);
  }

  /** The heading of a file, or where files have none the row of its first marker. */
  nodeOfFile(file: Resource): GroupNode | MarkerNode | undefined {
    const { listing } = this.pane;
    const listed = this.workbench.store.find({ resource: file, depth: 'zero' }).filter(({ id }) => listing.groupOf(id));
    const [marker] = listed.sort(listing.plan.order.compare);
    for (let group = marker && listing.groupOf(marker.id); group; group = group.parent) {
      if (!isFileHeading(group)) continue;
      this.openPagesAbove(group);
      return new GroupNode(group, this.pane.id);
    }
    return marker && this.nodeOf(marker);
  }

  getChildren(node?: TreeNode): TreeNode[] {
    const nodes = this.nodesUnder(node);
    this.shown.noteChildren(node, nodes);
    return nodes;
  }

  getParent(node: TreeNode): TreeNode | undefined {
    if (node instanceof RelatedNode || node instanceof FlowNode) return node.parent;
    if (node instanceof BannerNode) return undefined;
    const group = node instanceof GroupNode ? outermostOfRow(node.group).parent : node.group;
    return group?.parent && new GroupNode(group, this.pane.id);
  }

  getTreeItem(node: TreeNode): vscode.TreeItem {
    const item = this.itemOf(node);
    this.shown.noteItem(node, item);
    return item;
  }

  resolveTreeItem(item: vscode.TreeItem, node: TreeNode): vscode.TreeItem {
    const tooltip = this.tooltipOf(node);
    if (!tooltip) return item;
    this.shown.noteTooltip(node, tooltip.value);
    item.tooltip = tooltip;
    return item;
  }

  private itemOf(node: TreeNode): vscode.TreeItem {
    return treeItemOf(node, this.pane.id, this.workbench);
  }

  private tooltipOf(node: TreeNode): vscode.MarkdownString | undefined {
    return node instanceof MarkerNode ? describeMarker(node.marker, this.workbench.configuration.registry) : undefined;
  }

  private nodesUnder(node: TreeNode | undefined): TreeNode[] {
    if (!node)
      return [...this.banners().map((item) => new BannerNode(item)), ...this.childrenOf(this.pane.listing.root)];
    if (node instanceof GroupNode) return this.childrenOf(node.group);
    return node instanceof MarkerNode || node instanceof FlowNode ? relatedNodesUnder(node) : [];
  }

  /** Any row hides the welcome text and its buttons, so an empty tree gets almost no banners. */
  private banners(): vscode.TreeItem[] {
    const { id, listing } = this.pane;
    const { root, total, plan } = listing;
    const { store, configuration } = this.workbench;
    const doubt = total > 0 ? doubtOf(plan) : '';
    const notes = notesAbove(listing, id, store, configuration.registry);
    if (doubt) notes.set('doubt', { message: doubt });
    // This row stands in for the welcome text that the other notes hide.
    if (notes.size > 0 && root.size === 0 && total > 0)
      notes.set('filtered', {
        message: 'Nothing passes the filters and the search',
        command: `markers.${id}.clearFilters`,
        button: 'Clear Filters',
      });
    const items = [...notes].map(([key, note]) => noteItem(key, note));
    if (root.size === 0) return items;
    return [
      ...items,
      ...(id === 'tasks' && this.offers.isOpenIn('tasks') ? [offerItem()] : []),
      ...(plan.hidden.length + plan.only.length > 0 ? [showAllItem(id)] : []),
    ];
  }

  private childrenOf(group: Group): TreeNode[] {
    const limit = this.limitOf(group.id);
    const { children } = group;
    let openRows = 0;
    const nodes: TreeNode[] =
      children.length > 0
        ? children.slice(0, limit).map((child) => {
            const startsExpanded = openRows < OPEN_ROWS && !isOverview(child);
            openRows += child.children.length > 0 ? child.size : Math.min(child.size, PAGE_SIZE);
            return new GroupNode(innermostOfRow(child), this.pane.id, startsExpanded);
          })
        : group
            .markers()
            .slice(0, limit)
            .map((marker) => new MarkerNode(marker, group));
    const remaining = (children.length || group.size) - nodes.length;
    return remaining > 0 ? [...nodes, new MoreNode(group, remaining, Math.min(remaining, limit))] : nodes;
  }

  private openPagesAbove(group: Group): void {
    for (let inner = group; inner.parent; inner = inner.parent)
      this.openPagesTo(inner.parent, inner.parent.children.indexOf(inner));
  }

  private openPagesTo(group: Group, index: number): void {
    while (this.limitOf(group.id) <= index) this.showMore(group.id);
  }

  private limitOf(groupId: string): number {
    return this.limits.get(groupId) ?? PAGE_SIZE;
  }
}

/** Rule groups, and the folders of a large tree, start collapsed, as an overview. */
function isOverview({ grouping, parent }: Group): boolean {
  const isAmongMany = parent !== undefined && parent.size > OVERVIEW_SIZE && parent.children.length > 1;
  return grouping?.isLargestFirst === true || (grouping?.nest !== undefined && isAmongMany);
}
