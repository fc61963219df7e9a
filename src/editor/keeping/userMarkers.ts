import { changeAttributes, checkAttributes, type AttributeChanges } from '../../core/markers/attributes';
import { Owner, type Marker, type MarkerDraft } from '../../core/markers/marker';
import type { Resource } from '../../core/markers/resource';
import type { MarkerPatch } from '../../core/markers/store';
import type { Workbench } from '../config/workbench';
import type { Storage } from './storage/storage';
import type { Tracker } from './tracking/tracker';

/**
 * Changes made by hand or through the API. Each takes effect at once, and its promise resolves when it would
 * survive a crash.
 */
export class UserMarkers {
  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
    private readonly storage: Storage,
  ) {}

  async create(resource: Resource, draft: MarkerDraft): Promise<Marker> {
    const attributes = changeAttributes({}, draft.attributes);
    this.check(draft.type, attributes);
    return this.stored(this.workbench.store.create(Owner.user, resource, { ...draft, attributes }));
  }

  async update(id: string, changes: AttributeChanges): Promise<Marker> {
    const { store } = this.workbench;
    const marker = store.get(id);
    if (!marker) throw new Error(`There is no marker with the id "${id}".`);
    this.check(marker.type, changeAttributes({}, changes));
    return this.stored(store.put({ ...marker, attributes: changeAttributes(marker.attributes, changes) }));
  }

  /** Changes where a marker is, or where it is stored. */
  async move(id: string, patch: Pick<MarkerPatch, 'resource' | 'range' | 'details'>): Promise<void> {
    const marker = this.workbench.store.update(
      id,
      patch.resource === undefined ? patch : { ...patch, unplaced: false },
    );
    if (!marker) return;
    this.storage.touch(marker);
    await this.whenStored([id]);
  }

  /** Makes a shared marker the user's own. It gets a new id, because other branches still have the team's. */
  async unshare(marker: Marker): Promise<void> {
    const { store } = this.workbench;
    const { resource, details, createdAt, unplaced } = marker;
    await this.tracker.whenRead([resource]);
    const made = store.create(Owner.user, resource, { ...marker, details: { ...details, isShared: false } });
    const copy = { ...made, createdAt, unplaced };
    this.tracker.restore(copy, this.tracker.anchorOf(marker));
    this.storage.keep(copy);
    await this.whenStored([copy.id]);
    await this.delete([marker.id]);
  }

  /** Resolves to a function that brings the markers back, wherever their text has gone by then. */
  async delete(ids: readonly string[]): Promise<() => Promise<void>> {
    const { store } = this.workbench;
    const deleted = ids
      .flatMap((id) => store.get(id) ?? [])
      .map((marker) => ({ marker, anchor: this.tracker.anchorOf(marker) }));
    store.delete(ids);
    await this.whenStored(ids);
    return async () => {
      for (const { marker, anchor } of deleted) if (!store.get(marker.id)) this.tracker.restore(marker, anchor);
      await this.whenStored(ids);
    };
  }

  private check(type: string, attributes: MarkerDraft['attributes']): void {
    checkAttributes(attributes, this.workbench.configuration.registry.types.isPersistent(type));
  }

  private async stored(marker: Marker): Promise<Marker> {
    await this.whenStored([marker.id]);
    return this.workbench.store.get(marker.id) ?? marker;
  }

  /** Waits a turn first, so that changes made in one go are one batch of deltas and one write. */
  private async whenStored(ids: readonly string[]): Promise<void> {
    await Promise.resolve();
    await this.storage.whenStored(ids);
  }
}
