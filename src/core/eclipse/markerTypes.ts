import type { Declaration } from '../declarations/schema';
import type { TypeReference } from '../declarations/schemaParts';
import { routeBetween } from '../registry/registry';
import { POINTS } from './bundle';
import { flagOf, named, type PluginElement } from './pluginElements';
import type { TranslationContext } from './translationContext';

export function translateTypes(context: TranslationContext): Declaration<'markerTypes'>[] {
  const claimed = context.extensionsTo(POINTS.markers).flatMap((element) => {
    const id = context.claim('markerTypes', element);
    return id === undefined ? [] : [{ id, element }];
  });
  const parents = new Map<string, string[]>();
  return claimed.map(({ id, element: { attributes, children } }) => {
    const supertypes = named(children, 'super').flatMap((reference) => {
      const parent = context.resolve('markerTypes', reference, 'type');
      if (parent === undefined) return [];
      if (routeBetween(parent, id, parents)) {
        context.fault(reference, `It would make "${id}" its own supertype.`);
        return [];
      }
      context.record(reference, 'carried');
      return [parent];
    });
    parents.set(id, supertypes);
    const persistence = named(children, 'persistent');
    // A marker can have any attribute, here as in Eclipse.
    for (const child of [...persistence, ...named(children, 'attribute')]) context.record(child, 'carried');
    const persistent = persistence.some((child) => flagOf(child.attributes.value, false));
    return { id, name: attributes.name, super: supertypes, persistent };
  });
}

export function translateCategories(context: TranslationContext): Declaration<'categories'>[] {
  return context.elements(POINTS.markerSupport, 'markerTypeCategory').flatMap((element) => {
    const name = context.required(element, 'name');
    if (name === undefined) return [];
    const types = exactTypes(context, named(element.children, 'markerTypeReference'), 'id');
    if (types.length === 0) {
      context.limit(element, 'It covers no declared type.');
      return [];
    }
    context.record(element, 'carried');
    return [{ name, types }];
  });
}

/** Type references that exclude subtypes, as most of Eclipse's do. */
export function exactTypes(
  context: TranslationContext,
  references: readonly PluginElement[],
  attribute: string,
): TypeReference[] {
  return references
    .flatMap((reference) => context.follow('markerTypes', reference, attribute) ?? [])
    .map((id) => ({ id, match: 'typeOnly' }));
}
