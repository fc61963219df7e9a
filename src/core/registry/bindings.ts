import { declaredUnder, type Contribution } from '../declarations/contribution';
import { refersTo, type Resolving } from '../declarations/resolving';
import type { TypeTest } from '../markers/resourceTree';
import { allOf, attributeIs, type Condition } from '../views/conditions';

/** Which markers a registered provider is called for. */
export interface Binding {
  readonly provider: string;
  readonly hasType: TypeTest;
  readonly matches: Condition;
}

export function resolveBindings(
  sources: readonly Contribution[],
  key: 'resolutionGenerators' | 'updaters',
  { types }: Resolving,
): Binding[] {
  return declaredUnder(sources, key).map(({ value }) => {
    const { provider, type = 'marker' } = value;
    // An unknown type is no mistake here: markers can be made with a type that nobody has declared.
    const hasType: TypeTest = (candidate) => refersTo(type, candidate, types);
    const attributes = Object.entries('attributes' in value ? (value.attributes ?? {}) : {});
    const matches = allOf([
      (marker) => hasType(marker.type),
      ...attributes.map(([name, wanted]) => attributeIs(name, wanted)),
    ]);
    return { provider, hasType, matches };
  });
}
