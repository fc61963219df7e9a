import { memoize } from '../collections';
import type { TypeTest } from '../model/markers/resourceTree';
import type { TypeHierarchy } from '../model/markers/typeHierarchy';
import { BUILT_INS } from './builtIns';
import type { Declared, JsonPath, ReportMistake } from './contribution';
import { didYouMean } from './didYouMean';
import type { TypeReference } from './schemaParts';

/**
 * One declaration for each id, in order of first appearance. A user's replaces a built-in one (through `override`).
 * Otherwise the first wins; workspace folders may well repeat each other word for word.
 */
export function uniqueById<T extends { readonly id: string }>(
  all: readonly Declared<T>[],
  report: ReportMistake,
  override: (builtIn: T, declared: Declared<T>) => T | undefined = (_, declared) => declared.value,
): Declared<T>[] {
  const byId = new Map<string, Declared<T>>();
  for (const declared of all) {
    const { id } = declared.value;
    const first = byId.get(id);
    if (!first) {
      byId.set(id, declared);
    } else if (first.source === BUILT_INS) {
      const value = override(first.value, declared);
      if (value) byId.set(id, { ...declared, value });
    } else if (first.source === declared.source) {
      report(declared, ['id'], `The id "${id}" is already used in this list.`);
    } else if (JSON.stringify(first.value) !== JSON.stringify(declared.value)) {
      report(declared, ['id'], `The id "${id}" is already declared differently in ${first.source.origin}.`);
    }
  }
  return [...byId.values()];
}

/** Returns whether an id is known, and reports a mistake if it is not. */
export type ReferenceCheck = (id: string, declared: Declared<unknown>, within: JsonPath) => boolean;

export function referenceCheck(noun: string, ids: Iterable<string>, report: ReportMistake): ReferenceCheck {
  const known = new Set(ids);
  return (id, declared, within) => {
    if (!known.has(id)) report(declared, within, `Unknown ${noun} "${id}".${didYouMean(id, known)}`);
    return known.has(id);
  };
}

/** What the resolvers of all kinds of declaration share. */
export interface ResolveContext {
  readonly report: ReportMistake;
  readonly types: TypeHierarchy;
  readonly checkType: ReferenceCheck;
}

/** A test for the listed types. Undefined if none of them is known. */
export function resolveTypeReferences(
  declared: Declared<{ readonly types?: readonly TypeReference[] | undefined }>,
  { types, checkType }: ResolveContext,
): TypeTest | undefined {
  const known = (declared.value.types ?? []).filter((reference, index) =>
    typeof reference === 'string'
      ? checkType(reference, declared, ['types', index])
      : checkType(reference.id, declared, ['types', index, 'id']),
  );
  if (known.length === 0) return undefined;
  return memoize((type: string) => known.some((reference) => refersTo(reference, type, types)));
}

export function refersTo(reference: TypeReference, type: string, types: TypeHierarchy): boolean {
  // The root covers undeclared types too, so that a marker never drops out of All Markers.
  if (typeof reference === 'string') return reference === 'marker' || types.isSubtype(type, reference);
  if (reference.match === 'typeOnly') return type === reference.id;
  return type !== reference.id && types.isSubtype(type, reference.id);
}
