import type { Resource } from '../../../core/markers/resource';
import type { Sighting } from '../../../core/tracking/successor';
import type { Resources } from '../../host/resources';

/** The last sighting of each resource that holds a user's markers. Files on a disk only. */
export class Sightings {
  private readonly last = new Map<Resource, Sighting>();

  constructor(private readonly resources: Resources) {}

  /** Looks at the disk, and returns the last sighting, which is now if the resource is there. */
  look(resource: Resource): Sighting | undefined {
    const facts = this.resources.factsOf(resource);
    if (facts) this.last.set(resource, { identity: facts.identity, at: Date.now() });
    return this.last.get(resource);
  }

  /** Takes in a stored sighting. */
  recall(resource: Resource, sighting: Sighting): void {
    if (sighting.at > (this.last.get(resource)?.at ?? 0)) this.last.set(resource, sighting);
  }

  forget(resource: Resource): void {
    this.last.delete(resource);
  }
}
