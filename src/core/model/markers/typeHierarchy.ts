import { memoize } from '../../collections';

interface MarkerType {
  readonly id: string;
  readonly name: string;
  readonly super: readonly string[];
  /** Not inherited. */
  readonly persistent: boolean;
}

/** The declared types. An undeclared type has no supertypes and is not persistent. */
export class TypeHierarchy {
  private readonly byId: ReadonlyMap<string, MarkerType>;

  constructor(readonly all: readonly MarkerType[]) {
    this.byId = new Map(all.map((type) => [type.id, type]));
  }

  has(id: string): boolean {
    return this.byId.has(id);
  }

  nameOf(id: string): string {
    return this.byId.get(id)?.name ?? id;
  }

  isPersistent(id: string): boolean {
    return this.byId.get(id)?.persistent ?? false;
  }

  /** Reflexive and transitive. */
  isSubtype(id: string, supertype: string): boolean {
    return id === supertype || this.ancestry(id).has(supertype);
  }

  /** The type and then its supertypes, breadth first. */
  readonly ancestry = memoize((id: string): ReadonlySet<string> => {
    const found = new Set([id]);
    for (const type of found) for (const parent of this.byId.get(type)?.super ?? []) found.add(parent);
    return found;
  });
}
