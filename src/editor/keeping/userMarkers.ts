import { createHash } from 'node:crypto';
import { withoutFormerFile } from '../../core/keeping/tracking/formerFiles';
import { changeAttributes, checkAttributes, type AttributeChanges } from '../../core/model/markers/attributes';
import { Owner, type Marker, type MarkerDraft } from '../../core/model/markers/marker';
import { fileOf } from '../../core/model/markers/notebookCells';
import { rebase, type Resource } from '../../core/model/markers/resource';
import type { MarkerPatch } from '../../core/model/markers/store';
import type { Workbench } from '../config/workbench';
import type { MarkerStorage } from './storage/markerStorage';
import type { StoredMarker } from './storage/storedMarkers';
import type { Tracker } from './tracking/tracker';

/**
 * Changes made by hand or through the API. Each takes effect at once, and its promise resolves when it would
 * survive a crash.
 */
export class UserMarkers {
  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
    private readonly storage: MarkerStorage,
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

  /** Changes where a marker is, or where it is stored. Either confirms its file, so its former files are forgotten. */
  async move(id: string, patch: Pick<MarkerPatch, 'resource' | 'range' | 'details'>): Promise<void> {
    const { store } = this.workbench;
    const marker = store.update(id, patch.resource === undefined ? patch : { ...patch, unplaced: false });
    if (!marker) return;
    this.storage.save(store.put(withoutFormerFile(marker)));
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
    this.storage.save(copy, true);
    await this.whenStored([copy.id]);
    await this.delete([marker.id]);
  }

  storedIn(folder: Resource): Marker[] {
    return this.storage.ownIn(folder);
  }

  /**
   * Adds markers from another folder or machine, skipping those already here. Resolves to how many were added.
   * @param isMove keeps their ids. A copy needs its own id, since both checkouts may be open in one window.
   */
  async adopt(folder: Resource, stored: readonly StoredMarker[], isMove: boolean): Promise<number> {
    const here = this.workbench.store.find({ resource: folder }).filter(({ owner }) => owner === Owner.user);
    const known = new Set(here.flatMap((marker) => [marker.id, copyKeyOf(marker)]));
    const fresh = stored.flatMap(({ marker, anchor }) => {
      const id = isMove ? marker.id : idOfCopy(marker, folder);
      const isHere = [marker.id, id, copyKeyOf(marker)].some((key) => known.has(key));
      const isTaken = !isMove && this.workbench.store.get(id) !== undefined;
      return isHere || isTaken ? [] : [{ marker: { ...marker, id }, anchor }];
    });
    await this.keepAll(fresh);
    return fresh.length;
  }

  /**
   * Copies another file's markers to `file`, unless it has them already. Only the original keeps its bookmark number.
   */
  async copyTo(file: Resource, originals: readonly StoredMarker[]): Promise<void> {
    const copies = originals.map(({ marker, anchor }) => {
      const attributes = changeAttributes(marker.attributes, { number: null });
      const resource = rebase(marker.resource, fileOf(marker.resource), file);
      return { marker: { ...withoutFormerFile(marker), id: idOfCopy(marker, file), resource, attributes }, anchor };
    });
    const known = new Set(this.workbench.store.find({ resource: file, depth: 'zero' }).map(copyKeyOf));
    await this.keepAll(copies.filter(({ marker }) => !known.has(copyKeyOf(marker))));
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

  private async keepAll(stored: readonly StoredMarker[]): Promise<void> {
    for (const { marker, anchor } of stored) {
      const own = { ...marker, details: { ...marker.details, isShared: false } };
      this.tracker.restore(own, anchor);
      this.storage.save(own, true);
    }
    await this.whenStored(stored.map(({ marker }) => marker.id));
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

/** Deterministic, so that copying twice adds nothing. */
function idOfCopy({ id }: Marker, destination: Resource): string {
  return createHash('sha256').update(`${destination} ${id}`).digest('base64url').slice(0, 16);
}

/** A key that a marker shares with its copies. */
function copyKeyOf({ resource, type, createdAt, details, attributes }: Marker): string {
  return JSON.stringify([resource, type, createdAt, details?.excerpt, attributes.message]);
}
