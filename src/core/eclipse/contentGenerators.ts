import type { Declaration } from '../declarations/schema';
import type { TypeReference } from '../declarations/schemaParts';
import { BUILT_IN_FIELDS, ourId } from './builtInIds';
import { POINTS } from './bundle';
import { flagOf, named, type PluginElement } from './pluginElements';
import type { TranslationContext } from './translationContext';

/** A content generator or an extension of one, with the view that its groupings and filters join. */
export interface GeneratorElement {
  readonly view: string;
  readonly element: PluginElement;
}

type Content = Required<{ [K in 'types' | 'fields']: NonNullable<Declaration<'views'>[K]> }>;

export interface Generators {
  readonly holders: readonly GeneratorElement[];
  readonly viewExtensions: Declaration<'viewExtensions'>[];
  /** Call this after the groupings have claimed their ids. */
  views(): Declaration<'views'>[];
}

export function translateFields(context: TranslationContext): Declaration<'fields'>[] {
  return context.elements(POINTS.markerSupport, 'markerField').flatMap((element) => {
    if (BUILT_IN_FIELDS.has(element.attributes.id ?? '')) {
      context.record(element, 'builtIn');
      return [];
    }
    const provider = context.required(element, 'class');
    const id = provider && context.claim('fields', element);
    if (!id) return [];
    context.record(element, 'provider');
    if (element.attributes.filterClass) context.limit(element, 'Its filterClass is not used.');
    return [{ id, name: element.attributes.name, provider }];
  });
}

export function translateGenerators(context: TranslationContext): Generators {
  const generators = context.elements(POINTS.markerSupport, 'markerContentGenerator').flatMap((element) => {
    const view = context.claim('views', element);
    return view === undefined ? [] : [{ view, element, content: contentOf(context, element) }];
  });
  const extensions = context.elements(POINTS.markerSupport, 'markerContentGeneratorExtension').flatMap((element) => {
    const view = context.follow('views', element, 'generatorId');
    return view === undefined ? [] : [{ view, element }];
  });

  // An extension whose id names a generator includes that generator's content, and its extensions in turn.
  const viewExtensions = [...new Set(extensions.map(({ view }) => view))].flatMap((view) => {
    const reached = new Set([view]);
    for (const target of reached) {
      for (const { element } of extensions.filter((extension) => extension.view === target)) {
        reached.add(ourId('views', element.attributes.id ?? target));
      }
    }
    return [...reached]
      .slice(1)
      .flatMap((id) => generators.filter((generator) => generator.view === id))
      .map(({ content }) => ({ view, ...content }));
  });

  const views = (): Declaration<'views'>[] =>
    generators.map(({ view, element, content: { types, fields } }) => ({
      id: view,
      name: element.attributes.name,
      types: types.length > 0 ? types : [{ id: 'problem', match: 'subtypesOnly' }],
      fields: fields.length > 0 ? fields : undefined,
      defaultGrouping:
        element.attributes.defaultMarkerGrouping && context.resolve('groupings', element, 'defaultMarkerGrouping'),
    }));
  return { holders: [...generators, ...extensions], viewExtensions, views };
}

function contentOf(context: TranslationContext, { children }: PluginElement): Content {
  const types = named(children, 'markerTypeReference').flatMap((reference): TypeReference[] => {
    const id = context.follow('markerTypes', reference, 'id');
    if (id === undefined) return [];
    const { application } = reference.attributes;
    if (application === 'typeOnly') return [{ id, match: 'typeOnly' }];
    return [application === 'subTypesOnly' ? { id, match: 'subtypesOnly' } : id];
  });
  const fields = named(children, 'markerFieldReference').flatMap((reference) => {
    const builtIn = BUILT_IN_FIELDS.get(reference.attributes.id ?? '');
    if (builtIn) context.record(reference, 'builtIn');
    const ids = builtIn ?? [context.follow('fields', reference, 'id') ?? []].flat();
    return ids.map((id) => (flagOf(reference.attributes.visible, true) ? id : { id, visible: false }));
  });
  return { types, fields };
}
