import { appendItem } from '../declarations/configEdit';
import { parseConfigFile } from '../declarations/configFile';
import type { Declarations, ListKey } from '../declarations/schema';
import { EMPTY_CONFIG } from '../declarations/starterConfig';
import { translateAnnotations } from './annotations';
import { POINTS, type Bundle } from './bundle';
import { translateDecorators, translateResolutionGenerators, translateUpdaters } from './classExtensions';
import { translateFields, translateGenerators } from './contentGenerators';
import { translateFilters } from './filters';
import { translateGroupings } from './groupings';
import { translateCategories, translateTypes } from './markerTypes';
import { extensionsOf } from './pluginElements';
import { TranslationContext } from './translationContext';
import type { TranslationNote } from './translationNotes';

interface Translation {
  /** Valid, and without anything that `others` already declare. */
  readonly declarations: Declarations;
  /** One for each element. */
  readonly notes: readonly TranslationNote[];
}

const NOT_CARRIED = new Map([
  [POINTS.markerImageProviders, 'Rows take their icon from "annotations".'],
  [POINTS.markerHelp, 'VS Code has no help contexts.'],
]);

/**
 * Translates the bundles into markers.json declarations. Loading and converting both use this.
 * @param others declarations from elsewhere, which the bundles can refer to and which win on equal ids
 */
export function translate(bundles: readonly Bundle[], others: readonly Declarations[]): Translation {
  const context = new TranslationContext(extensionsOf(bundles), others);
  // Each step can refer to the ids of those before it.
  const markerTypes = translateTypes(context);
  const fields = translateFields(context);
  const generators = translateGenerators(context);
  const groupings = translateGroupings(context, generators.holders);
  const lists = {
    markerTypes,
    categories: translateCategories(context),
    fields,
    views: generators.views(),
    viewExtensions: generators.viewExtensions,
    groupings,
    filters: translateFilters(context, generators.holders),
    annotations: translateAnnotations(context),
    decorators: translateDecorators(context),
    resolutionGenerators: translateResolutionGenerators(context),
    updaters: translateUpdaters(context),
  } satisfies Declarations;
  for (const [point, reason] of NOT_CARRIED) {
    for (const element of context.extensionsTo(point).flatMap(({ children }) => children))
      context.limit(element, reason);
  }

  const entries = (Object.keys(lists) as (keyof typeof lists)[]).flatMap((key) => {
    const present = others.flatMap((other): readonly object[] => other[key] ?? []).filter(Boolean);
    const fresh = withoutRepeats(lists[key], present, (id) => context.noteOverridden(key, id));
    return fresh.length > 0 ? [[key, fresh]] : [];
  });
  return { declarations: Object.fromEntries(entries) as Declarations, notes: context.notesOn(context.extensions) };
}

/** Leaves out repeats, so that a converted file beside its plug-ins does not give every quick fix twice. */
function withoutRepeats(
  items: readonly object[],
  present: readonly object[],
  onClash: (id: string) => void,
): unknown[] {
  const idOf = (item: object): string | undefined => ('id' in item ? String(item.id) : undefined);
  const texts = new Set(present.map((item) => JSON.stringify(item)));
  const ids = new Set(present.map(idOf));
  return items.flatMap((item): unknown[] => {
    const text = JSON.stringify(item);
    const id = idOf(item);
    if (texts.has(text)) return [];
    texts.add(text);
    // The JSON round trip drops keys whose value is undefined.
    if (id === undefined || !ids.has(id)) return [JSON.parse(text)];
    onClash(id);
    return [];
  });
}

interface Conversion extends Translation {
  /** The new markers.json. */
  readonly text: string;
  /** How many declarations were added. */
  readonly added: number;
}

/** Appends the bundles' declarations to a markers.json, and leaves its existing text unchanged. */
export function convert(bundles: readonly Bundle[], existing = EMPTY_CONFIG): Conversion {
  const present = parseConfigFile(existing).declarations;
  if (!present) throw new Error('It has a syntax error; fix that first.');
  const translation = translate(bundles.map(withoutOutsideImages), [present]);
  const lists = Object.entries(translation.declarations) as [ListKey, object[]][];
  const items = lists.flatMap(([key, list]) => list.map((item) => ({ key, item })));
  const text = items.reduce((result, { key, item }) => appendItem(result, key, item), existing);
  return { ...translation, text, added: items.length };
}

/** A markers.json can name only the images in its own folder. */
function withoutOutsideImages(bundle: Bundle): Bundle {
  const inside = Object.entries(bundle.images).filter(([, path]) => !/^(\.\.\/|\/|\w+:)/.test(path));
  return { ...bundle, images: Object.fromEntries(inside) };
}
