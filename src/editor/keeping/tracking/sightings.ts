import { cellOf, fileOf } from '../../../core/markers/cells';
import type { Resource } from '../../../core/markers/resource';
import type { Sighting } from '../../../core/tracking/successor';
import type { Resources } from '../../host/resources';

/** The last sighting of each resource that holds a user's markers. Files on a disk only. */
export class Sightings {
  private readonly last = new Map<Resource, Sighting>();

  constructor(private readonly resources: Resources) {}

  /** Looks at the disk, and returns the last sighting, which is now if the resource is there. */
  look(given: Resource): Sighting | undefined {
    const resource = fileOf(given);
    // Before the look, so that a file that replaces it right afterwards is not older than the sighting.
    const at = Date.now();
    const facts = this.resources.factsOf(resource);
    if (facts) this.last.set(resource, { identity: facts.identity, at });
    return this.last.get(resource);
  }

  /** Whether the last sighting of one resource was of another file than the one that is now at `other`. */
  isReplacedBy(resource: Resource, other: Resource): boolean {
    const identity = this.last.get(fileOf(resource))?.identity;
    return Boolean(identity) && identity !== this.resources.factsOf(other)?.identity;
  }

  /** Takes in a stored sighting. */
  recall(given: Resource, sighting: Sighting): void {
    const resource = fileOf(given);
    if (sighting.at > (this.last.get(resource)?.at ?? 0)) this.last.set(resource, sighting);
  }

  forget(resource: Resource): void {
    if (!cellOf(resource)) this.last.delete(fileOf(resource));
  }
}
