import { getOrCreate, memoize } from '../../collections';
import { Emitter, type Event } from '../../events';
import { sameRange } from '../text/range';
import { DeltaBatch, type Delta } from './deltas';
import { hasSameContent, pairDrafts } from './draftMatching';
import {
  asProduced,
  descriptionOf,
  makeMarker,
  Owner,
  SEVERITIES,
  type Attributes,
  type Marker,
  type MarkerDraft,
  type Severity,
} from './marker';
import type { Resource } from './resource';
import { ResourceTree, type Depth, type TypeTest } from './resourceTree';
import type { TypeHierarchy } from './typeHierarchy';

export interface Query {
  /** Default: everywhere. */
  readonly resource?: Resource | undefined;
  /** Default: infinite. */
  readonly depth?: Depth | undefined;
  readonly type?: string | undefined;
  /** Default: true. */
  readonly includeSubtypes?: boolean | undefined;
}

interface StoreEnvironment {
  now(): number;
  /** Unique among all windows and runs. */
  newId(): string;
  types(): TypeHierarchy;
  onListenerError?: (error: unknown) => void;
}

export type MarkerPatch = Partial<
  Pick<Marker, 'resource' | 'range' | 'attributes' | 'details' | 'unplaced' | 'element'>
>;

/** Rewrites or drops a marker. Returning its own `attributes` object leaves it unchanged. */
type Revision = (marker: Marker) => Attributes | 'drop';

/** Every marker of a window. Writes take effect at once; their deltas follow in one batch, as a microtask. */
export class MarkerStore {
  private readonly byId = new Map<string, Marker>();
  private readonly recentlyRemoved = new RecentlyRemoved();
  private readonly tree = new ResourceTree();
  /** How many markers each owner has on each resource. */
  private readonly countsByOwner = new Map<string, Map<Resource, number>>();
  private readonly changes: Emitter<readonly Delta[]>;
  private readonly replacements = new Emitter<{ readonly owner: string; readonly resource: Resource }>();
  private revision: Revision | undefined;
  /** Whether listeners are being given a batch of deltas. */
  private isDelivering = false;
  private batch: DeltaBatch | undefined;
  private deferredWrite: (() => void) | undefined;

  readonly onDidChange: Event<readonly Delta[]>;
  /** Fires at once when a producer gives its result for a resource, even if that changes nothing. */
  readonly onWillReplace = this.replacements.event;

  constructor(private readonly environment: StoreEnvironment) {
    this.changes = new Emitter(environment.onListenerError);
    this.onDidChange = this.changes.event;
  }

  get size(): number {
    return this.byId.size;
  }

  get(id: string): Marker | undefined {
    this.settle();
    return this.byId.get(id);
  }

  /**
   * Whether any marker is on exactly this resource. Skips the deferred write, so it is cheap enough for a keystroke.
   */
  has(resource: Resource): boolean {
    return [...this.countsByOwner.values()].some((counts) => counts.has(resource));
  }

  /** The markers on exactly this resource. */
  at(resource: Resource): Marker[] {
    this.settle();
    return this.tree.at(resource);
  }

  find(query: Query = {}): Marker[] {
    this.settle();
    return this.tree.find(query.resource, query.depth ?? 'infinite', this.typeTest(query));
  }

  /** Like `find`, for a set of types that is not one subtree. */
  findOfTypes(accepts: TypeTest): Marker[] {
    this.settle();
    return this.tree.find(undefined, 'infinite', accepts);
  }

  maxSeverity(query: Query = {}): Severity | undefined {
    this.settle();
    return SEVERITIES[this.tree.worstRank(query.resource, query.depth ?? 'infinite', this.typeTest(query))];
  }

  resourcesOf(owner: string): Resource[] {
    return [...(this.countsByOwner.get(owner)?.keys() ?? [])];
  }

  create(owner: string, resource: Resource, draft: MarkerDraft): Marker {
    const { type, range, attributes, details } = draft;
    const id = this.environment.newId();
    const createdAt = this.environment.now();
    return this.put(
      this.revised({ id, owner, type, resource, range, attributes, details, createdAt, unplaced: false }),
    );
  }

  /** Adds a marker that already has an identity, or overwrites the one with its id. */
  put(from: Marker): Marker {
    const marker = makeMarker(from);
    this.write(marker.id, this.byId.get(marker.id), marker);
    return marker;
  }

  update(id: string, patch: MarkerPatch): Marker | undefined {
    const marker = this.get(id);
    return marker && this.put({ ...marker, ...patch });
  }

  delete(ids: Iterable<string>): void {
    this.settle();
    for (const id of ids) {
      const marker = this.byId.get(id);
      if (marker) this.write(id, marker, undefined);
      if (marker?.owner === Owner.scan) this.recentlyRemoved.add(marker);
    }
  }

  /** Sets an owner's markers on a resource and returns them in draft order. One that is still there keeps its id. */
  replace(owner: string, resource: Resource, drafts: readonly MarkerDraft[]): Marker[] {
    this.settle();
    this.replacements.fire({ owner, resource });
    const held = this.countsByOwner.get(owner)?.has(resource) ? this.at(resource).filter((m) => m.owner === owner) : [];
    const old = held.map(asProduced);
    const pairs = pairDrafts(old, drafts);
    const kept = new Set(pairs);
    this.delete(old.filter((marker) => !kept.has(marker)).map((marker) => marker.id));
    return drafts.map((draft, index) => {
      const marker = pairs[index];
      if (!marker) return this.revive(owner, resource, draft) ?? this.create(owner, resource, draft);
      if (hasSameContent(marker, draft)) return this.byId.get(marker.id) ?? marker;
      const { range, attributes, details } = draft;
      return this.put(this.revised({ ...marker, range, attributes, details }));
    });
  }

  /** Sets the function that rewrites or drops producers' markers, and applies it to the existing ones too. */
  setRevision(revision: Revision | undefined): void {
    this.revision = revision;
    for (const marker of this.find()) {
      const revised = this.revised(asProduced(marker));
      if (revised.original ?? marker.original) this.put(revised);
    }
  }

  /**
   * Runs `write` before the store is next read. The tracker keeps its own positions while the user types, and
   * this is how no reader ever sees an old one.
   */
  defer(write: () => void): void {
    this.deferredWrite = write;
  }

  settle(): void {
    const write = this.deferredWrite;
    this.deferredWrite = undefined;
    write?.();
  }

  /** Delivers the pending deltas now, unless that would overtake a batch that is being delivered. */
  flush(): void {
    if (this.isDelivering) return;
    const deltas = this.batch?.toDeltas() ?? [];
    this.batch = undefined;
    this.isDelivering = true;
    try {
      if (deltas.length > 0) this.changes.fire(deltas);
    } finally {
      this.isDelivering = false;
    }
  }

  private revive(owner: string, resource: Resource, draft: MarkerDraft): Marker | undefined {
    const marker = owner === Owner.scan ? this.recentlyRemoved.take(resource, draft) : undefined;
    // The tracker may have brought it back already.
    if (!marker || this.byId.has(marker.id)) return undefined;
    const { range, attributes, details } = draft;
    return this.put(this.revised({ ...marker, resource, range, attributes, details }));
  }

  private revised(marker: Marker): Marker {
    const attributes = marker.owner === Owner.user ? undefined : this.revision?.(marker);
    if (attributes === undefined || attributes === marker.attributes) return marker;
    // A dropped marker gets no attributes, so its severity counts for no folder.
    const isDropped = attributes === 'drop';
    return { ...marker, attributes: isDropped ? {} : attributes, original: marker.attributes, isDropped };
  }

  private write(id: string, before: Marker | undefined, after: Marker | undefined): void {
    if (before && after) this.tree.exchange(before, after);
    else if (after) this.tree.add(after);
    else if (before) this.tree.remove(before);

    if (after) this.byId.set(id, after);
    else this.byId.delete(id);

    if (before?.resource !== after?.resource || before?.owner !== after?.owner) {
      if (after) this.countFor(after, 1);
      if (before) this.countFor(before, -1);
    }

    if (!this.batch) {
      this.batch = new DeltaBatch();
      queueMicrotask(() => this.flush());
    }
    this.batch.record(id, before, after);
  }

  private countFor({ owner, resource }: Marker, change: 1 | -1): void {
    const counts = getOrCreate(this.countsByOwner, owner, () => new Map<Resource, number>());
    const count = (counts.get(resource) ?? 0) + change;
    if (count > 0) counts.set(resource, count);
    else if (counts.delete(resource) && counts.size === 0) this.countsByOwner.delete(owner);
  }

  private typeTest({ type, includeSubtypes = true }: Query): TypeTest {
    if (type === undefined) return () => true;
    if (!includeSubtypes) return (candidate) => candidate === type;
    const types = this.environment.types();
    return memoize((candidate: string) => types.isSubtype(candidate, type));
  }
}

const CAPACITY = 2000;
/** The limit for markers with one key, which keeps `take` cheap. */
const MAX_ALIKE = 20;

/** Remembers removed markers, so that one which returns after an undo or a rename gets its old id. */
class RecentlyRemoved {
  private readonly oldestFirst = new Set<Marker>();
  private readonly byKey = new Map<string, Set<Marker>>();

  add(removed: Marker): void {
    const marker = asProduced(removed);
    this.oldestFirst.add(marker);
    const alike = getOrCreate(this.byKey, keyOf(marker), () => new Set<Marker>()).add(marker);
    const [oldest] = alike.size > MAX_ALIKE ? alike : this.oldestFirst.size > CAPACITY ? this.oldestFirst : [];
    if (oldest) this.forget(oldest);
  }

  /** Takes out the removed marker that matches a draft: in the same file, or at the same range in another. */
  take(resource: Resource, draft: MarkerDraft): Marker | undefined {
    if (this.byKey.size === 0) return undefined;
    const alike = [...(this.byKey.get(keyOf(draft)) ?? [])];
    const isInPlace = (marker: Marker): boolean => sameRange(marker.range, draft.range);
    const inFile = alike.filter((marker) => marker.resource === resource);
    const marker = inFile.find(isInPlace) ?? inFile.at(-1) ?? alike.findLast(isInPlace);
    if (marker) this.forget(marker);
    return marker;
  }

  private forget(marker: Marker): void {
    this.oldestFirst.delete(marker);
    const alike = this.byKey.get(keyOf(marker));
    if (alike?.delete(marker) && alike.size === 0) this.byKey.delete(keyOf(marker));
  }
}

function keyOf(draft: MarkerDraft): string {
  const { source, code } = draft.attributes;
  return [draft.type, source, code, descriptionOf(draft)].join('\0');
}
