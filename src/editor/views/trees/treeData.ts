import * as vscode from 'vscode';
import type { Group } from '../../../core/listings/group';
import type { Marker } from '../../../core/markers/marker';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { describeMarker } from '../describeMarker';
import type { Pane } from '../panes/pane';
import { ShownRows } from './shownRows';
import { treeItemOf } from './treeItems';
import { GroupNode, MarkerNode, MoreNode, RelatedNode, type TreeNode } from './treeNodes';

/** VS Code is sent every child of an open node, visible or not, so children come in pages. */
const PAGE_SIZE = 100;
/** Groups start open until about this many rows show. */
const OPEN_ROWS = 300;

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
  ) {
    super();
  }

  /** Has VS Code redraw the tree, unless it would look the same. */
  refresh(): void {
    if (this.shown.catchUp()) return;
    this.shown.clear();
    this.changed.fire();
  }

  /** VS Code draws a tick by itself, so the next refresh cannot know how the row looks. */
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
    const group = this.pane.model.listing.groupOf(marker.id);
    if (!group) return undefined;
    this.openPagesTo(group, group.rows.indexOf(marker));
    for (let inner = group; inner.parent; inner = inner.parent) {
      this.openPagesTo(inner.parent, inner.parent.children.indexOf(inner));
    }
    return new MarkerNode(marker, group);
  }

  getChildren(node?: TreeNode): TreeNode[] {
    const nodes = this.nodesUnder(node);
    this.shown.noteChildren(node, nodes);
    return nodes;
  }

  getParent(node: TreeNode): TreeNode | undefined {
    if (node instanceof RelatedNode) return node.parent;
    const group = node instanceof GroupNode ? node.group.parent : node.group;
    return group?.parent && new GroupNode(group);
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
    const { root } = this.pane.model.listing;
    if (!node) return this.childrenOf(root);
    if (node instanceof GroupNode) return this.childrenOf(node.group);
    if (!(node instanceof MarkerNode)) return [];
    return (node.marker.details?.related ?? []).map((related, index) => new RelatedNode(related, index, node));
  }

  private childrenOf(group: Group): TreeNode[] {
    const limit = this.limitOf(group.id);
    const { children } = group;
    let openRows = 0;
    const nodes: TreeNode[] =
      children.length > 0
        ? children.slice(0, limit).map((child) => {
            const startsExpanded = openRows < OPEN_ROWS;
            openRows += child.children.length > 0 ? child.size : Math.min(child.size, PAGE_SIZE);
            return new GroupNode(child, startsExpanded);
          })
        : group.rows.first(limit).map((marker) => new MarkerNode(marker, group));
    const remaining = (children.length || group.size) - nodes.length;
    return remaining > 0 ? [...nodes, new MoreNode(group, remaining, Math.min(remaining, limit))] : nodes;
  }

  private openPagesTo(group: Group, index: number): void {
    while (this.limitOf(group.id) <= index) this.showMore(group.id);
  }

  private limitOf(groupId: string): number {
    return this.limits.get(groupId) ?? PAGE_SIZE;
  }
}
