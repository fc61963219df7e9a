import type * as vscode from 'vscode';
import type { Flow, Marker } from '../../../core/model/markers/marker';
import type { Group } from '../../../core/presentation/listings/group';
import { rowsOutsideFlows, stepsOf, type RelatedRow } from '../../../core/presentation/listings/relatedRows';

/** A row of a tree. `markerIds` makes it a target for commands. */
export type TreeNode = GroupNode | MarkerNode | RelatedNode | FlowNode | MoreNode | BannerNode;

export class GroupNode {
  constructor(
    readonly group: Group,
    readonly pane: string,
    readonly startsExpanded = false,
  ) {}

  get markerIds(): string[] {
    return this.group.markers().map(({ id }) => id);
  }
}

export class MarkerNode {
  constructor(
    readonly marker: Marker,
    readonly group: Group,
  ) {}

  get markerIds(): string[] {
    return [this.marker.id];
  }
}

export class RelatedNode {
  constructor(
    readonly row: RelatedRow,
    readonly parent: MarkerNode | FlowNode,
  ) {}
}

export class FlowNode {
  constructor(
    readonly flow: Flow,
    readonly parent: MarkerNode,
  ) {}

  get marker(): Marker {
    return this.parent.marker;
  }
}

/** A row above the markers, with a note or an action for the whole tree. */
export class BannerNode {
  readonly markerIds: readonly string[] = [];

  constructor(readonly item: vscode.TreeItem) {}
}

/** The row that ends a page. */
export class MoreNode {
  constructor(
    readonly group: Group,
    readonly remaining: number,
    readonly next: number,
  ) {}
}

/** The rows under a marker: its related locations, and its flows with their steps. */
export function relatedNodesUnder(node: MarkerNode | FlowNode): (RelatedNode | FlowNode)[] {
  const { marker } = node;
  if (node instanceof FlowNode) return stepsOf(marker, node.flow).map((row) => new RelatedNode(row, node));
  return [
    ...rowsOutsideFlows(marker).map((row) => new RelatedNode(row, node)),
    ...(marker.details?.flows ?? []).map((flow) => new FlowNode(flow, node)),
  ];
}
