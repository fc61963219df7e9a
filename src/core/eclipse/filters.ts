import { listOf } from '../collections';
import type { Declaration } from '../declarations/schema';
import type { FilterScope } from '../declarations/viewSchema';
import type { Severity } from '../model/markers/marker';
import { escapePattern } from '../model/text/escaping';
import { POINTS } from './bundle';
import type { GeneratorElement } from './contentGenerators';
import { exactTypes } from './markerTypes';
import { named, type PluginElement } from './pluginElements';
import type { TranslationContext } from './translationContext';

type Filter = Declaration<'filters'>;

const SCOPES = new Map<string, FilterScope>([
  ['ON_ANY', 'any'],
  ['ON_SELECTED_ONLY', 'selectedOnly'],
  ['ON_SELECTED_AND_CHILDREN', 'selectedAndChildren'],
  ['ON_ANY_IN_SAME_CONTAINER', 'sameContainer'],
]);

const SEVERITIES = new Map<string, Severity>([
  ['ERROR', 'error'],
  ['WARNING', 'warning'],
  ['INFO', 'info'],
]);

/** What Eclipse's own `values` classes stand for. */
const INTERNAL = 'org.eclipse.ui.internal.views.markers';
const BUILT_IN_VALUES = new Map<string, Partial<Filter>>([
  [`${INTERNAL}.ErrorsWarningsParameters`, { severity: ['error', 'warning'] }],
  [`${INTERNAL}.SelectedWarningsParameters`, { severity: 'warning' }],
  [`${INTERNAL}.AllErrorsParameters`, { severity: 'error' }],
  [`${INTERNAL}.TodoFiltersContributionParameters`, { description: 'TODO' }],
]);

export function translateFilters(context: TranslationContext, holders: readonly GeneratorElement[]): Filter[] {
  const problemFilters = context.elements(POINTS.markerSupport, 'problemFilter').flatMap((element) => {
    const filter = filterOf(context, element, 'problems');
    if (!filter) return [];
    const types = exactTypes(context, named(element.children, 'selectedType'), 'markerId');
    return {
      ...filter,
      severity: choiceOf(context, element, 'severity', SEVERITIES),
      description: literalPattern(element.attributes.onDescription),
      types: types.length > 0 ? types : undefined,
    };
  });

  const configurations = new Map<string | undefined, Filter>();
  for (const { view, element: holder } of holders) {
    for (const element of named(holder.children, 'markerFieldConfiguration')) {
      const earlier = configurations.get(element.attributes.id);
      if (earlier) {
        // Generators share a configuration by repeating it.
        earlier.view = [...new Set([...listOf(earlier.view), view])];
        context.record(element, 'carried');
        continue;
      }
      const filter = filterOf(context, element, view);
      if (filter) configurations.set(filter.id, { ...filter, ...conditionsOf(context, element) });
    }
  }
  return [...problemFilters, ...configurations.values()];
}

function filterOf(context: TranslationContext, element: PluginElement, view: string): Filter | undefined {
  const id = context.claim('filters', element);
  if (id === undefined) return undefined;
  const { name, enabled } = element.attributes;
  const scope = choiceOf(context, element, 'scope', SCOPES);
  return { id, name, view, enabled: enabled?.toLowerCase() !== 'false', scope };
}

function conditionsOf(context: TranslationContext, element: PluginElement): Partial<Filter> {
  const { values } = element.attributes;
  if (values === undefined) return {};
  if (!BUILT_IN_VALUES.has(values)) context.record(element, 'provider');
  return BUILT_IN_VALUES.get(values) ?? { provider: values };
}

function choiceOf<T>(
  context: TranslationContext,
  element: PluginElement,
  name: string,
  choices: ReadonlyMap<string, T>,
): T | undefined {
  const value = element.attributes[name];
  if (value === undefined) return undefined;
  if (!choices.has(value)) context.fault(element, `The ${name} "${value}" is unknown, and is ignored.`);
  return choices.get(value);
}

/** Escapes text between slashes, which our filters would take for a regular expression. */
function literalPattern(text: string | undefined): string | undefined {
  const [, negation, body] = /^(!?)(\/.+\/[imsu]*)$/s.exec(text ?? '') ?? [];
  return body === undefined ? text : `${negation}/${escapePattern(body)}/`;
}
