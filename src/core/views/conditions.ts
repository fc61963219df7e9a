import { listOf, memoize } from '../collections';
import type { Declared, ReportMistake } from '../declarations/contribution';
import { compileGlobs, type Globs } from '../globs';
import { securityLevelOf, tagListOf } from '../model/markers/derivedFields';
import type { Folders } from '../model/markers/folders';
import { attributeText, descriptionOf, type AttributeValue, type Marker } from '../model/markers/marker';
import type { Resource } from '../model/markers/resource';
import { compileTextPattern } from '../model/text/textPattern';
import { canonicalCode, canonicalSource, codeOf, sourceOf } from '../sources/tools/sourcesAndCodes';
import { messageOf } from '../unknownValues';
import type { Fixability } from './fixability';

/** The building block of filters and suppressions. The builders below return undefined for a key that is not set. */
export type Condition = (marker: Marker) => boolean;

export function allOf(conditions: readonly (Condition | undefined)[]): Condition {
  const present = conditions.filter((condition) => condition !== undefined);
  return (marker) => present.every((condition) => condition(marker));
}

/** Compares string forms, so `1108` matches `"1108"`. */
export function attributeIs(
  name: string,
  values: AttributeValue | readonly AttributeValue[] | undefined,
): Condition | undefined {
  const wanted = new Set<string | undefined>(listOf(values).map(String));
  return wanted.size === 0 ? undefined : (marker) => wanted.has(attributeText(marker, name));
}

/** Like `attributeIs`, but also matches one of the `tags`, the level of `securitySeverity`, and any known fix. */
export function attributeHas(
  name: string,
  values: AttributeValue | readonly AttributeValue[],
  fixabilityOf: Fixability,
): Condition | undefined {
  const isEqual = attributeIs(name, values);
  if (!isEqual) return undefined;
  const wanted = new Set<string | undefined>(listOf(values).map(String));
  if (name === 'tags') return (marker) => isEqual(marker) || tagListOf(marker).some((tag) => wanted.has(tag));
  if (name === 'securitySeverity') return (marker) => isEqual(marker) || wanted.has(securityLevelOf(marker));
  if (name === 'fixable') return (marker) => isEqual(marker) || wanted.has(fixabilityOf(marker));
  return isEqual;
}

type Names = string | number | readonly (string | number)[] | undefined;

// These two match a problem whether it comes from a tool's report or from the tool's extension.
export const sourceIs = (names: Names): Condition | undefined => isOneOf(names, canonicalSource, sourceOf);
export const codeIs = (names: Names): Condition | undefined => isOneOf(names, canonicalCode, codeOf);

function isOneOf(
  names: Names,
  canonical: (name: string) => string,
  nameOf: (marker: Marker) => string,
): Condition | undefined {
  const wanted = new Set(listOf(names).map((name) => canonical(String(name))));
  return wanted.size === 0 ? undefined : (marker) => wanted.has(nameOf(marker));
}

/** The condition for the text pattern under `key`. Reports an invalid pattern and returns `null`. */
export function descriptionMatches<K extends string>(
  declared: Declared<Partial<Record<K, string | undefined>>>,
  key: K,
  report: ReportMistake,
): Condition | undefined | null {
  const pattern = declared.value[key];
  if (!pattern) return undefined;
  try {
    const test = compileTextPattern(pattern);
    return (marker) => test(descriptionOf(marker));
  } catch (error) {
    report(declared, [key], `${messageOf(error)}.`);
    return null;
  }
}

export function fileMatches(globs: Globs | undefined, { placeOf }: Folders): Condition | undefined {
  if (globs === undefined) return undefined;
  const test = compileGlobs(globs);
  const matches = memoize((resource: Resource) => test(placeOf(resource).path));
  return (marker) => matches(marker.resource);
}
