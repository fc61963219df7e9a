import type { Group } from '../../../core/listings/group';
import type { Marker, RelatedLocation } from '../../../core/markers/marker';

/** A row of a tree. `markerIds` makes it a target for commands. */
export type TreeNode = GroupNode | MarkerNode | RelatedNode | MoreNode;

export class GroupNode {
  constructor(
    readonly group: Group,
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
    readonly related: RelatedLocation,
    readonly index: number,
    readonly parent: MarkerNode,
  ) {}
}

/** The row that ends a page. */
export class MoreNode {
  constructor(
    readonly group: Group,
    readonly remaining: number,
    readonly next: number,
  ) {}
}
