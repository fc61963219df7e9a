import type { LastSeen } from '../../../core/keeping/tracking/renameGuess';
import { cellOf, fileOf } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import type { Resources } from '../../host/resources';

/** The last known identity of each marked file on disk. */
export class FileIdentities {
  private readonly last = new Map<Resource, LastSeen>();

  constructor(private readonly resources: Resources) {}

  /** Records the file's identity if it exists, and returns the latest record. */
  observe(given: Resource): LastSeen | undefined {
    const resource = fileOf(given);
    // Take the time first, so that a file which replaces this one right afterwards is not older than the record.
    const at = Date.now();
    const facts = this.resources.factsOf(resource);
    if (facts) this.last.set(resource, { identity: facts.identity, at });
    return this.last.get(resource);
  }

  /** Whether the file now at `other` differs from the one last seen at `resource`. */
  isReplacedBy(resource: Resource, other: Resource): boolean {
    const identity = this.last.get(fileOf(resource))?.identity;
    return Boolean(identity) && identity !== this.resources.factsOf(other)?.identity;
  }

  /** Takes a stored record, unless a newer one is known. */
  restore(given: Resource, seen: LastSeen): void {
    const resource = fileOf(given);
    if (seen.at > (this.last.get(resource)?.at ?? 0)) this.last.set(resource, seen);
  }

  forget(resource: Resource): void {
    if (!cellOf(resource)) this.last.delete(fileOf(resource));
  }
}
