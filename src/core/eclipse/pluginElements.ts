import type { XmlElement } from '../sources/tools/reading/xmlSyntax';
import { POINTS, type Bundle } from './bundle';
import { localize } from './javaProperties';

/** An element of a plugin.xml, with its values trimmed and localized as Eclipse does. */
export interface PluginElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly PluginElement[];
  readonly bundle: Bundle;
}

/** The marker extensions, with full ids and points. Sorted by bundle, so the order of reading does not matter. */
export function extensionsOf(bundles: readonly Bundle[]): PluginElement[] {
  const keyOf = ({ id, file }: Bundle): string => `${id} ${file}`;
  const points = new Set<string | undefined>(Object.values(POINTS));
  return bundles
    .toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))
    .flatMap((bundle) => {
      // A host and its fragments share their translations.
      const family = [bundle, ...bundles.filter(({ id }) => id === bundle.id)];
      const lookUp = (key: string) => family.find(({ strings }) => Object.hasOwn(strings, key))?.strings[key];
      return bundle.extensions.map((extension) => qualified(elementOf(extension, bundle, lookUp)));
    })
    .filter(({ attributes }) => points.has(attributes.point));
}

export function named(elements: readonly PluginElement[], name: string): PluginElement[] {
  return elements.filter((element) => element.name === name);
}

/** Parses a boolean as Java does. */
export function flagOf(value: string | undefined, fallback: boolean): boolean {
  return value === undefined ? fallback : value.toLowerCase() === 'true';
}

export function integerOf(value: string | undefined): number | undefined {
  return /^[+-]?\d{1,10}$/.test(value ?? '') ? Number(value) : undefined;
}

function elementOf(written: XmlElement, bundle: Bundle, lookUp: (key: string) => string | undefined): PluginElement {
  const attributes = Object.entries(written.attributes)
    .map(([name, value = '']) => [name, localize(value.replace(/\r\n|[\t\r\n]/g, ' ').trim(), lookUp).trim()] as const)
    // An empty attribute counts as absent, except for `value`, which is compared with.
    .filter(([name, value]) => value !== '' || name === 'value');
  const children = written.children.map((child) => elementOf(child, bundle, lookUp));
  return { name: written.name, attributes: Object.fromEntries(attributes), children, bundle };
}

function qualified(extension: PluginElement): PluginElement {
  const { attributes, bundle } = extension;
  const { id, point = '' } = attributes;
  const full = {
    id: id === undefined || (bundle.hasFullIds && id.includes('.')) ? id : `${bundle.id}.${id}`,
    point: point.includes('.') ? point : `${bundle.id}.${point}`,
  };
  return { ...extension, attributes: { ...attributes, ...full } };
}
