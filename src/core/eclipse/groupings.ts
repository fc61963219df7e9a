import { getOrCreate, listOf } from '../collections';
import { BUILT_INS } from '../declarations/builtIns';
import type { Declaration } from '../declarations/schema';
import { ourId, ourValue } from './builtInIds';
import { POINTS } from './bundle';
import type { GeneratorElement } from './contentGenerators';
import { integerOf, named, type PluginElement } from './pluginElements';
import type { TranslationContext } from './translationContext';

type Grouping = Declaration<'groupings'>;
/** Maps the entry ids that a rule may refer to, to their groupings. */
type Entries = Map<string, Grouping>;

interface Rule {
  readonly mappings: Map<string, string>;
  fallback?: string;
}

export function translateGroupings(context: TranslationContext, holders: readonly GeneratorElement[]): Grouping[] {
  const topLevel = (name: string): PluginElement[] => context.elements(POINTS.markerSupport, name);
  const groupings = new Map<string, Grouping>();
  const declare = (element: PluginElement, view: string): void => {
    const earlier = groupings.get(element.attributes.id ?? '');
    if (earlier) {
      // Generators share a grouping by repeating it.
      earlier.view = [...new Set([...listOf(earlier.view), view])];
      context.record(element, 'carried');
      for (const child of element.children) context.limit(child, 'The first grouping with this id gives the content.');
      return;
    }
    const id = context.claim('groupings', element);
    if (id === undefined) return;
    const grouping: Grouping = { id, label: element.attributes.label, view, entries: [] };
    groupings.set(id, grouping);
    const nested: Entries = new Map();
    for (const entry of named(element.children, 'markerGroupingEntry')) addEntry(context, entry, grouping, nested);
    for (const rule of named(element.children, 'markerAttributeGrouping')) addRule(context, rule, nested);
  };

  for (const element of topLevel('markerGrouping')) declare(element, 'problems');
  const open = new Map(groupings);
  for (const { view, element } of holders) {
    for (const child of named(element.children, 'markerGrouping')) declare(child, view);
  }

  const shared: Entries = new Map();
  for (const entry of topLevel('markerGroupingEntry')) {
    const id = context.required(entry, 'markerGrouping');
    if (id === undefined) continue;
    const grouping = open.get(id) ?? extensibleBuiltIn(ourId('groupings', id), groupings);
    if (grouping) addEntry(context, entry, grouping, shared);
    else context.dangling(entry, 'top-level grouping', id);
  }
  for (const rule of topLevel('markerAttributeGrouping')) addRule(context, rule, shared);
  return [...groupings.values()];
}

/** A plug-in can add entries to Severity. The extended copy then replaces the built-in grouping. */
function extensibleBuiltIn(id: string, groupings: Map<string, Grouping>): Grouping | undefined {
  const builtIn = BUILT_INS.declarations.groupings?.find((grouping) => grouping.id === id && grouping.entries);
  return builtIn && getOrCreate(groupings, id, () => ({ ...builtIn }));
}

function addEntry(context: TranslationContext, element: PluginElement, grouping: Grouping, entries: Entries): void {
  const id = context.required(element, 'id');
  if (id === undefined) return;
  if (entries.has(id) || grouping.entries?.some((entry) => entry.id === id)) {
    context.fault(element, 'Another entry has this id.');
    return;
  }
  const { label, priority } = element.attributes;
  if (priority !== undefined && integerOf(priority) === undefined) context.fault(element, 'Its priority is no number.');
  grouping.entries = [...(grouping.entries ?? []), { id, label, priority: integerOf(priority) }];
  entries.set(id, grouping);
  context.record(element, 'carried');
}

/** One attribute grouping can name entries of several groupings, and gives each a rule. */
function addRule(context: TranslationContext, element: PluginElement, entries: Entries): void {
  const type = context.resolve('markerTypes', element, 'markerType');
  if (type === undefined) return;
  const { attribute, defaultGroupingEntry } = element.attributes;
  const rules = new Map<Grouping, Rule>();
  const ruleFor = (reference: PluginElement, entry: string): Rule | undefined => {
    const grouping = entries.get(entry);
    if (!grouping) context.dangling(reference, 'grouping entry', entry);
    return grouping && getOrCreate(rules, grouping, () => ({ mappings: new Map<string, string>() }));
  };

  const defaulted = defaultGroupingEntry && ruleFor(element, defaultGroupingEntry);
  if (defaulted) defaulted.fallback = defaultGroupingEntry;
  for (const mapping of named(element.children, 'markerAttributeMapping')) {
    if (attribute === undefined) {
      context.fault(mapping, 'Its parent has no "attribute".');
      continue;
    }
    const written = context.required(mapping, 'value');
    const entry = context.required(mapping, 'markerGroupingEntry');
    if (written === undefined || entry === undefined) continue;
    const mappings = ruleFor(mapping, entry)?.mappings;
    if (!mappings) continue;
    const value = ourValue(attribute, written);
    if (!mappings.has(value)) mappings.set(value, entry);
    context.record(mapping, 'carried');
  }

  if (rules.size > 0) context.record(element, 'carried');
  else context.limit(element, 'It leads to no entry.');
  for (const [grouping, { mappings, fallback }] of rules) {
    const mapped = mappings.size > 0 && { attribute, mappings: Object.fromEntries(mappings) };
    grouping.attributeGroupings = [...(grouping.attributeGroupings ?? []), { type, ...mapped, default: fallback }];
  }
}
