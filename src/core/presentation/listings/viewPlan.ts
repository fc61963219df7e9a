import { memoize } from '../../collections';
import { NO_HISTORY } from '../../model/history/history';
import { isListable } from '../../model/markers/marker';
import type { Resource } from '../../model/markers/resource';
import { isAtOrUnder } from '../../paths';
import type { Registry } from '../../registry/registry';
import { isMereHint } from '../../sources/tools/duplicateProblems';
import { allOf, type Condition } from '../../views/conditions';
import { compileSearch, type Filter } from '../../views/filter';
import { doubtAbout, focusPartOf, inScope, scopeTest, type Focus } from '../../views/filterScope';
import type { Grouping } from '../../views/grouping';
import { Order } from '../../views/sortOrder';
import type { View } from '../../views/view';
import { columnsOf, enabledFilters, type ViewState } from '../../views/viewState';
import { inTree, stateInTree } from './treeLayout';

/** A view with the user's choices applied: pure functions that filter, sort and group. */
export interface ViewPlan {
  readonly view: View;
  /** Whether a marker belongs to the view: the "340" in "12 of 340". */
  readonly includes: Condition;
  /** Whether a marker passes the filters and the search: the "12". */
  readonly passes: Condition;
  readonly filters: readonly Filter[];
  /** Why a filter cannot decide yet, and so lets markers pass. */
  readonly doubt: () => string | undefined;
  /** How many problems a filter hides although it cannot judge them, and why. */
  readonly doubtAboutHidden: () => string | undefined;
  readonly showsHints: boolean;
  readonly matchAll: boolean;
  readonly search: string;
  /** The files and folders that the view is narrowed to. */
  readonly within: readonly Resource[] | undefined;
  /** The files and folders that the user has hidden. `only` has those chosen with Show Only. */
  readonly hidden: readonly Resource[];
  readonly only: readonly Resource[];
  /** Outermost first. Empty for a flat list. */
  readonly groupings: readonly Grouping[];
  readonly order: Order;
}

export interface PlanOptions {
  readonly focus: Focus;
  readonly showHints: boolean;
  /** The user picked the selection, so it narrows the view even if no filter asks for that. */
  readonly isSelectionPicked?: boolean;
  /** Trees have their own default layout and richer groupings. */
  readonly isTree?: boolean;
  /** In place of the state's enabled filters. */
  readonly filters?: readonly Filter[] | undefined;
}

export function planView(registry: Registry, view: View, chosen: ViewState, options: PlanOptions): ViewPlan {
  const state = options.isTree ? stateInTree(view, chosen) : chosen;
  const filters = options.filters ?? enabledFilters(view, state);
  const hidesHints = view.id === 'problems' && !options.showHints && !filters.some((filter) => filter.asksForHints);
  const includes: Condition = (marker) =>
    view.hasType(marker.type) &&
    !marker.isRepeat &&
    isListable(marker) &&
    !(hidesHints && isMereHint(marker)) &&
    (state.showSuppressed === true || !registry.suppressionOf(marker));

  const visibleFields = columnsOf(view, state).flatMap((column) => (column.visible ? [column.field] : []));
  // Trees show the path whatever the table's columns are, and people search for "src/cart.ts" as one word.
  const others = ['file', ...(view.hasType('bookmark') ? ['note'] : [])];
  const searched = [...visibleFields, ...others.flatMap((id) => registry.fields.get(id) ?? [])];
  const { matchAll = false } = state;
  const search = state.search?.trim() ?? '';
  const { focus, isSelectionPicked } = options;
  const isNarrowed = isSelectionPicked && !filters.some(({ scope }) => focusPartOf(scope) === 'selection');
  const isWithin = scopeTest('selectedAndChildren', focus, registry.folders);
  const groupings = groupingsOf(registry, view, state).map((one) => (options.isTree ? inTree(one, registry) : one));
  const { hidden = [], only = [] } = state;
  return {
    view,
    includes,
    passes: allOf([
      isNarrowed ? (marker) => isWithin(marker.resource) : undefined,
      placeTest(hidden, only),
      combine(filters, matchAll, registry, focus),
      compileSearch(search, searched),
    ]),
    filters,
    doubt: () =>
      doubtAbout(
        filters.map(({ scope }) => scope),
        registry.history,
      ),
    doubtAboutHidden: () =>
      view.hasType('problem') && filters.some(({ scope }) => scope === 'branch')
        ? registry.history.doubtAboutHidden()
        : undefined,
    showsHints: !hidesHints,
    matchAll,
    search,
    within: isSelectionPicked ? focus.selection : undefined,
    hidden,
    only,
    groupings,
    order: orderOf(registry, view, state, groupings),
  };
}

function placeTest(hidden: readonly Resource[], only: readonly Resource[]): Condition | undefined {
  if (hidden.length + only.length === 0) return undefined;
  const isShown = memoize((resource: Resource) => {
    const holds = (place: Resource): boolean => isAtOrUnder(resource, place);
    return !hidden.some(holds) && (only.length === 0 || only.some(holds));
  });
  return ({ resource }) => isShown(resource);
}

function combine(
  filters: readonly Filter[],
  matchAll: boolean,
  registry: Registry,
  focus: Focus,
): Condition | undefined {
  if (filters.length === 0) return undefined;
  const conditions = filters.map(({ scope, accepts }): Condition => {
    const isInScope = inScope(scope, focus, registry);
    return (marker) => isInScope(marker) && accepts(marker);
  });
  return matchAll ? allOf(conditions) : (marker) => conditions.some((condition) => condition(marker));
}

/** Falls back to the view's default if the remembered grouping is no longer declared. */
function groupingsOf({ groupings: all, history }: Registry, view: View, state: ViewState): Grouping[] {
  const groupings = new Map([...all].filter(([, { isFromGit }]) => !isFromGit || history !== NO_HISTORY));
  const first = groupings.get(state.grouping ?? '') ?? groupings.get(view.defaultGrouping);
  if (!first?.classify) return [];
  const second = groupings.get(state.thenBy ?? '');
  return second?.classify && second !== first ? [first, second] : [first];
}

function orderOf({ fields }: Registry, view: View, state: ViewState, groupings: readonly Grouping[]): Order {
  const chosen = (state.sort ?? []).map(({ field, reversed }) => ({ field: fields.get(field), reversed }));
  // Under a file, people expect the order of its lines and not that of the alphabet.
  const isByFile = groupings.some(({ id }) => id === 'file');
  const declared = view.columns
    // Breaking a tie must not start a `git blame`.
    .filter(({ field, isExtra }) => !field.isFromGit && !isExtra)
    .filter(({ field }) => !(isByFile && field.id === 'description'))
    .map(({ field }) => ({ field, reversed: false }));
  const all = [...chosen, ...declared];
  return new Order(
    all.flatMap(({ field, reversed }) => field?.sortsBy.map((read) => ({ read, direction: reversed ? -1 : 1 })) ?? []),
  );
}

/** For ids that come from outside, through the API or the command line. */
export function lookUp<T>(noun: string, known: ReadonlyMap<string, T>, id: string): T {
  const found = known.get(id);
  if (found === undefined) throw new Error(`Unknown ${noun} "${id}". Choose from: ${[...known.keys()].join(', ')}.`);
  return found;
}
