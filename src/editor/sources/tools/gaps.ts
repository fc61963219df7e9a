import { Owner } from '../../../core/markers/marker';
import type { Resource } from '../../../core/markers/resource';
import type { Workbench } from '../../config/workbench';

const KEY = 'unchecked.v1';

/** Shows what the last Check Project did not cover in each folder, as an unlisted marker rather than a problem. */
export class Gaps {
  constructor(private readonly workbench: Workbench) {
    this.mark(new Map(Object.entries(workbench.context.workspaceState.get<Record<Resource, string>>(KEY, {}))));
  }

  /** @param notes for each folder, some sentences or an empty string */
  async show(notes: ReadonlyMap<Resource, string>): Promise<void> {
    this.mark(notes);
    await this.workbench.context.workspaceState.update(KEY, Object.fromEntries(notes));
  }

  private mark(notes: ReadonlyMap<Resource, string>): void {
    const { store } = this.workbench;
    for (const folder of new Set([...store.resourcesOf(Owner.unchecked), ...notes.keys()])) {
      const message = notes.get(folder);
      const drafts = message ? [{ type: 'marker', attributes: { message }, details: { isUnlisted: true } }] : [];
      store.replace(Owner.unchecked, folder, drafts);
    }
  }
}
