import type { TreeNode } from './treeNodes';

interface RowSource {
  childrenOf(parent: TreeNode | undefined): TreeNode[];
  itemOf(node: TreeNode): unknown;
  tooltipOf(node: TreeNode): string | undefined;
}

/**
 * What VS Code has been given since the last refresh. A refresh rebuilds every row, which swallows a click that is under
 * way and closes a menu that is opening, so there should be none unless something would look different.
 */
export class ShownRows {
  private readonly children = new Map<TreeNode | undefined, readonly TreeNode[]>();
  private readonly looks = new WeakMap<TreeNode, string>();
  private readonly tooltips = new WeakMap<TreeNode, string>();

  constructor(private readonly current: RowSource) {}

  noteChildren(parent: TreeNode | undefined, nodes: readonly TreeNode[]): void {
    this.children.set(parent, nodes);
  }

  noteItem(node: TreeNode, item: unknown): void {
    this.looks.set(node, JSON.stringify(item));
  }

  noteTooltip(node: TreeNode, text: string): void {
    this.tooltips.set(node, text);
  }

  /** Call this when the user has changed how a row looks, as by ticking it. */
  forget(node: TreeNode): void {
    this.looks.delete(node);
  }

  clear(): void {
    this.children.clear();
  }

  /** Updates the nodes that VS Code holds to the current markers and groups. Returns false if a redraw is needed. */
  catchUp(parent?: TreeNode): boolean {
    const shown = this.children.get(parent);
    if (!shown) return true;
    const fresh = this.current.childrenOf(parent);
    return (
      fresh.length === shown.length &&
      shown.every((node, index) => {
        const successor = fresh[index];
        return successor && this.looksLike(node, successor) && this.catchUp(Object.assign(node, successor));
      })
    );
  }

  private looksLike(node: TreeNode, successor: TreeNode): boolean {
    return (
      this.looks.get(node) === JSON.stringify(this.current.itemOf(successor)) &&
      (!this.tooltips.has(node) || this.tooltips.get(node) === this.current.tooltipOf(successor))
    );
  }
}
