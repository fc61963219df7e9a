import { declaredUnder, type Contribution, type Declared, type Provider, type ProviderKind } from './contribution';

const NOUNS = {
  fields: 'field',
  filters: 'filter',
  decorators: 'decorator',
  resolutionGenerators: 'resolution generator',
  updaters: 'marker updater',
} satisfies Record<ProviderKind, string>;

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
