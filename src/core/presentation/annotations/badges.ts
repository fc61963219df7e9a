import { getOrCreate } from '../../collections';
import { fitsBadge } from '../../declarations/annotationSchema';
import type { Delta } from '../../model/markers/deltas';
import { isListable, severityOf, type Marker } from '../../model/markers/marker';
import { parentOf, type Resource } from '../../model/markers/resource';
import type { Registry } from '../../registry/registry';
import { isHidden } from '../../views/suppression';
import { isDoneTask } from './style';

interface Badge {
  readonly text: string | undefined;
  readonly color: string | undefined;
  readonly tooltip: string;
}

/** The decorators that apply to each file and folder under one registry. An update costs at most the path's depth. */
export class Badges {
  /** By decorator index: how many of the resource's own markers and children match the decorator. Never 0. */
  private readonly counts = new Map<Resource, Map<number, number>>();

  constructor(
    private readonly registry: Registry,
    markers: readonly Marker[],
  ) {
    this.update(markers.map((marker) => ({ kind: 'added', marker })));
  }

  /** Returns the resources whose badge may have changed. */
  update(deltas: readonly Delta[]): Set<Resource> {
    const changed = new Set<Resource>();
    // Add first, so that a count does not pass through 0 when one marker replaces another.
    for (const { kind, marker } of deltas) if (kind !== 'removed') this.count(marker, 1, changed);
    for (const delta of deltas) {
      if (delta.kind !== 'added') this.count(delta.kind === 'changed' ? delta.previous : delta.marker, -1, changed);
    }
    return changed;
  }

  /** Combines the decorators that apply: as many badges as fit, the first colour and every tooltip. */
  at(resource: Resource): Badge | undefined {
    const counts = this.counts.get(resource);
    if (!counts) return undefined;
    const { decorators, types } = this.registry;
    const applying = decorators.filter((_, index) => counts.has(index)).map(({ value }) => value);
    let text = '';
    for (const badge of new Set(applying.map((decorator) => decorator.badge ?? ''))) {
      if (fitsBadge(text + badge)) text += badge;
    }
    const tooltips = new Set(applying.map(({ tooltip, type }) => tooltip || types.nameOf(type)));
    return {
      text: text || undefined,
      color: applying.find(({ color }) => color)?.color,
      tooltip: [...tooltips].join(', '),
    };
  }

  private count(marker: Marker, change: 1 | -1, changed: Set<Resource>): void {
    const { decorators, types } = this.registry;
    if (isDoneTask(marker, this.registry) || !isListable(marker)) return;
    const severity = severityOf(marker) ?? 'info';
    decorators.forEach(({ value }, index) => {
      const matches = types.isSubtype(marker.type, value.type) && (value.severity ?? severity) === severity;
      if (matches && value.provider === undefined && !isHidden(marker, this.registry))
        this.carryUp(marker.resource, index, change, changed);
    });
  }

  private carryUp(from: Resource, decorator: number, change: 1 | -1, changed: Set<Resource>): void {
    for (let resource: Resource | undefined = from; resource !== undefined; resource = parentOf(resource)) {
      const counts = getOrCreate(this.counts, resource, () => new Map<number, number>());
      const before = counts.get(decorator) ?? 0;
      const after = before + change;
      if (after > 0) counts.set(decorator, after);
      else if (counts.delete(decorator) && counts.size === 0) this.counts.delete(resource);
      if (before > 0 && after > 0) return;
      changed.add(resource);
    }
  }
}
