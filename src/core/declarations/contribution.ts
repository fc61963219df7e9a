import type { History } from '../model/history/history';
import type { AttributeValue, Marker } from '../model/markers/marker';
import type { Resource } from '../model/markers/resource';
import type { Declaration, Declarations, ListKey } from './schema';

/** One source of declarations: the built-ins, a markers.json, or another extension. */
export interface Contribution {
  /** The resource that it was read from, or else a name for the log. */
  readonly origin: string;
  /** The workspace folder that its rules, suppressions and globs apply to. Without one, they apply to each. */
  readonly folder?: Resource | undefined;
  /** What the paths of its images are relative to. Default: `folder`. */
  readonly base?: Resource | undefined;
  readonly providers?: readonly Provider[] | undefined;
  /** Git's answers. Without them, views lack the fields, groupings and filters that need Git. */
  readonly history?: History | undefined;
  /** Lists keep their original indexes: an invalid item leaves a hole. */
  readonly declarations: Declarations;
}

/** The keys of markers.json whose items can name a `provider`. */
type ProviderKind = 'fields' | 'filters' | 'decorators' | 'resolutionGenerators' | 'updaters';

/** Code that another extension has registered under a name, such as that of a Java class in a plugin.xml. */
export interface Provider {
  readonly kind: ProviderKind;
  readonly id: string;
  /** A field's value, or whether a filter accepts the marker. It must not throw. */
  readonly compute?: ((marker: Marker) => AttributeValue | undefined) | undefined;
}

export type JsonPath = readonly (string | number)[];

/** Something wrong in a contribution, and where. */
export interface Mistake {
  readonly path: JsonPath;
  readonly message: string;
  /** The key at `path` is wrong, not its value. */
  readonly inKey?: boolean;
}

/** A declaration and where it was written. */
export interface Declared<T> {
  readonly value: T;
  readonly source: Contribution;
  readonly path: JsonPath;
}

/** Reports a mistake at `within`, a path inside the declaration. */
export type ReportMistake = (declared: Declared<unknown>, within: JsonPath, message: string) => void;

export function declaredUnder<K extends ListKey>(sources: readonly Contribution[], key: K): Declared<Declaration<K>>[] {
  return sources.flatMap((source) => {
    const items: readonly Declaration<K>[] = source.declarations[key] ?? [];
    // flatMap skips holes.
    return items.flatMap((value, index) => [{ value, source, path: [key, index] }]);
  });
}

/** Each value of a key that takes one or many, with its path. */
export function eachWithPath<T>(value: T | readonly T[] | undefined, path: JsonPath): [T, JsonPath][] {
  if (value === undefined) return [];
  if (!Array.isArray(value)) return [[value as T, path]];
  return (value as readonly T[]).map((item, index) => [item, [...path, index]]);
}

const NOUNS = {
  fields: 'field',
  filters: 'filter',
  decorators: 'decorator',
  resolutionGenerators: 'resolution generator',
  updaters: 'marker updater',
} satisfies Record<ProviderKind, string>;

/** A declaration whose provider no extension has registered. */
export interface UnboundProvider {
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

export function unboundIn(sources: readonly Contribution[]): UnboundProvider[] {
  return (Object.keys(NOUNS) as ProviderKind[]).flatMap((kind) =>
    declaredUnder(sources, kind).flatMap((declared) => {
      const { provider } = declared.value;
      return provider === undefined || providerOf(sources, kind, provider)
        ? []
        : [{ noun: NOUNS[kind], provider, declared }];
    }),
  );
}
