import type * as vscode from 'vscode';
import type { Group } from '../../../core/listings/group';
import type { Marker } from '../../../core/markers/marker';
import type { FlowNode, RelatedNode } from './relatedNodes';

/** A row of a tree. `markerIds` makes it a target for commands. */
export type TreeNode =
  | GroupNode
  | MarkerNode
  | RelatedNode<MarkerNode>
  | FlowNode<MarkerNode>
  | MoreNode
  | NoteNode
  | OfferNode
  | WayBackNode;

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

/** A row at the top that says something about the whole tree. */
export class NoteNode {
  readonly markerIds: readonly string[] = [];

  /** @param id tells it from the tree's other notes, and stays the same when its text changes */
  constructor(
    readonly id: string,
    readonly text: string,
    readonly command?: vscode.Command,
  ) {}
}

/** The row that offers to import Todo Tree's settings. */
export class OfferNode {
  readonly markerIds: readonly string[] = [];
}

/** The row that shows the files and folders again that the user has hidden. */
export class WayBackNode {
  readonly markerIds: readonly string[] = [];
}

/** The row that ends a page. */
export class MoreNode {
  constructor(
    readonly group: Group,
    readonly remaining: number,
    readonly next: number,
  ) {}
}
