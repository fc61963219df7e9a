import { getOrCreate } from '../../collections';
import { SEVERITIES, severityRank, type Marker } from './marker';
import { isNotebookPath } from './notebookCells';
import { parentOf, type Resource } from './resource';

export type Depth = 'zero' | 'one' | 'infinite';
export type TypeTest = (type: string) => boolean;

const LEVELS: Record<Depth, number> = { zero: 0, one: 1, infinite: Infinity };
const NO_SEVERITY: number = SEVERITIES.length;

class Node {
  readonly children = new Set<Node>();
  readonly markers = new Map<string, Marker>();
  /** For each type at or below this node, its number of markers by severity rank. Never all zero. */
  readonly totals = new Map<string, number[]>();

  constructor(
    readonly resource: Resource,
    readonly parent: Node | undefined,
  ) {
    parent?.children.add(this);
  }
}

/** Markers by resource. A write costs the depth of its path; a query skips folders with no marker of its types. */
export class ResourceTree {
  private readonly root = new Node('', undefined);
  private readonly nodes = new Map<Resource, Node>();

  add(marker: Marker): void {
    const node = this.nodeFor(marker.resource);
    node.markers.set(marker.id, marker);
    this.count(node, marker, 1);
  }

  remove(marker: Marker): void {
    const node = this.nodes.get(marker.resource);
    if (node?.markers.delete(marker.id)) this.count(node, marker, -1);
  }

  exchange(previous: Marker, next: Marker): void {
    const node = this.nodeFor(next.resource);
    node.markers.set(next.id, next);
    if (previous.resource !== next.resource) {
      this.count(node, next, 1);
      this.remove(previous);
    } else if (previous.type !== next.type || previous.attributes.severity !== next.attributes.severity) {
      this.count(node, next, 1);
      this.count(node, previous, -1);
    }
  }

  at(resource: Resource): Marker[] {
    return [...(this.nodes.get(resource)?.markers.values() ?? [])];
  }

  find(resource: Resource | undefined, depth: Depth, accepts: TypeTest): Marker[] {
    const found: Marker[] = [];
    const visit = (node: Node, levels: number): void => {
      if (![...node.totals.keys()].some(accepts)) return;
      for (const marker of node.markers.values()) if (accepts(marker.type)) found.push(marker);
      // A notebook's cells are part of it.
      if (levels > 0 || isNotebookPath(node.resource)) for (const child of node.children) visit(child, levels - 1);
    };
    const start = this.startAt(resource);
    if (start) visit(start, start === this.root ? Infinity : LEVELS[depth]);
    return found;
  }

  /** The best (lowest) severity rank among the matching markers. */
  worstRank(resource: Resource | undefined, depth: Depth, accepts: TypeTest): number {
    if (resource !== undefined && depth !== 'infinite') {
      const markers = this.find(resource, depth, accepts);
      return markers.reduce((worst, marker) => Math.min(worst, severityRank(marker.attributes)), NO_SEVERITY);
    }
    const totals = [...(this.startAt(resource)?.totals ?? [])].filter(([type]) => accepts(type));
    return Math.min(NO_SEVERITY, ...totals.map(([, counts]) => counts.findIndex((count) => count > 0)));
  }

  private startAt(resource: Resource | undefined): Node | undefined {
    return resource === undefined ? this.root : this.nodes.get(resource);
  }

  private nodeFor(resource: Resource | undefined): Node {
    if (resource === undefined) return this.root;
    return getOrCreate(this.nodes, resource, () => new Node(resource, this.nodeFor(parentOf(resource))));
  }

  private count(from: Node, marker: Marker, change: 1 | -1): void {
    const rank = severityRank(marker.attributes);
    for (let node: Node | undefined = from; node; node = node.parent) {
      const counts = getOrCreate(node.totals, marker.type, noCounts);
      counts[rank] = (counts[rank] ?? 0) + change;
      if (counts[rank] > 0 || counts.some((count) => count > 0)) continue;
      node.totals.delete(marker.type);
      if (node.totals.size === 0 && node.parent?.children.delete(node)) this.nodes.delete(node.resource);
    }
  }
}

function noCounts(): number[] {
  return new Array<number>(NO_SEVERITY + 1).fill(0);
}
