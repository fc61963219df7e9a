// The extensions that are little more than a Java class.
import type { Declaration } from '../declarations/schema';
import { ourId, ourValue } from './builtInIds';
import { POINTS } from './bundle';
import { named, type PluginElement } from './pluginElements';
import type { TranslationContext } from './translationContext';

/** Eclipse's updater that moves markers with their text, as our tracker does anyway. */
const BASIC_UPDATER = 'org.eclipse.ui.texteditor.BasicMarkerUpdater';

export function translateResolutionGenerators(context: TranslationContext): Declaration<'resolutionGenerators'>[] {
  return context.elements(POINTS.markerResolution, 'markerResolutionGenerator').flatMap((element) => {
    const provider = providerOf(context, element);
    if (provider === undefined) return [];
    const attributes = named(element.children, 'attribute').flatMap((child) => {
      const name = context.required(child, 'name');
      const value = context.required(child, 'value');
      if (name === undefined || value === undefined) return [];
      context.record(child, 'carried');
      return [[name, ourValue(name, value)] as const];
    });
    const id = typeOf(element);
    return {
      provider,
      type: id === undefined ? undefined : { id, match: 'typeOnly' },
      attributes: attributes.length > 0 ? Object.fromEntries(attributes) : undefined,
    };
  });
}

/** Lists each updater after the updaters that it requires. */
export function translateUpdaters(context: TranslationContext): Declaration<'updaters'>[] {
  const all = context.elements(POINTS.markerUpdaters, 'updater');
  const updaters: Declaration<'updaters'>[] = [];
  const started = new Set<PluginElement>();
  const finished = new Set<PluginElement>();
  const add = (element: PluginElement): void => {
    if (started.has(element)) return;
    started.add(element);
    for (const child of named(element.children, 'attribute')) context.record(child, 'carried');
    for (const child of named(element.children, 'required-updater')) {
      const id = context.required(child, 'id');
      const required = all.find(({ attributes }) => attributes.id === id);
      if (id === undefined) continue;
      if (id === BASIC_UPDATER) context.record(child, 'builtIn');
      else if (!required) context.dangling(child, 'updater', id);
      else {
        add(required);
        if (finished.has(required)) context.record(child, 'carried');
        else context.fault(child, 'The updaters require each other.');
      }
    }
    finished.add(element);
    if (element.attributes.class === BASIC_UPDATER) {
      context.record(element, 'builtIn');
      return;
    }
    const provider = providerOf(context, element);
    if (provider !== undefined) updaters.push({ provider, type: typeOf(element) });
  };
  all.forEach(add);
  return updaters;
}

export function translateDecorators(context: TranslationContext): Declaration<'decorators'>[] {
  return context.elements(POINTS.decorators, 'decorator').flatMap((element) => {
    if (element.attributes.class === undefined && named(element.children, 'class').length === 0) {
      context.limit(element, 'The Explorer cannot lay an image over an icon.');
      return [];
    }
    const provider = providerOf(context, element);
    if (provider === undefined) return [];
    // The provider decides which files it decorates.
    const leaveToProvider = (child: PluginElement): void => {
      context.record(child, 'provider');
      child.children.forEach(leaveToProvider);
    };
    element.children.forEach(leaveToProvider);
    return [{ type: 'marker', tooltip: element.attributes.label, provider }];
  });
}

/** A class is named by an attribute, where data may follow a colon, or by a child. */
function providerOf(context: TranslationContext, element: PluginElement): string | undefined {
  const [child] = named(element.children, 'class');
  const provider = context.required(child ?? element, 'class')?.replace(/(?<=.):.*/s, '');
  if (provider !== undefined)
    for (const bound of child ? [element, child] : [element]) context.record(bound, 'provider');
  return provider;
}

/** The type need not be declared, since markers can be created with any type. */
function typeOf({ attributes: { markerType } }: PluginElement): string | undefined {
  return markerType && ourId('markerTypes', markerType);
}
