import type { AttributeValue, Marker } from '../markers/marker';
import { declaredUnder, type Contribution, type Declared } from './contribution';

/** The keys of markers.json whose items can name a `provider`, and what each calls one. */
const NOUNS = {
  fields: 'field',
  filters: 'filter',
  decorators: 'decorator',
  resolutionGenerators: 'resolution generator',
  updaters: 'marker updater',
} as const;
export type ProviderKind = keyof typeof NOUNS;

/** Code that another extension has registered under a name, such as that of a Java class in a plugin.xml. */
export interface Provider {
  readonly kind: ProviderKind;
  readonly id: string;
  /** A field's value, or whether a filter accepts the marker. It must not throw. */
  readonly compute?: ((marker: Marker) => AttributeValue | undefined) | undefined;
}

/** A declaration whose provider no extension has registered. */
export interface Unbound {
  readonly noun: string;
  readonly provider: string;
  readonly declared: Declared<unknown>;
}

export function providerOf(
  sources: readonly Contribution[],
  kind: ProviderKind,
  id: string | undefined,
): Provider | undefined {
  return sources
    .flatMap(({ providers = [] }) => providers)
    .findLast((provider) => provider.kind === kind && provider.id === id);
}

export function unboundIn(sources: readonly Contribution[]): Unbound[] {
  return (Object.keys(NOUNS) as ProviderKind[]).flatMap((kind) =>
    declaredUnder(sources, kind).flatMap((declared) => {
      const { provider } = declared.value;
      return provider === undefined || providerOf(sources, kind, provider)
        ? []
        : [{ noun: NOUNS[kind], provider, declared }];
    }),
  );
}
