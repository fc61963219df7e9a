import { BUILT_INS } from '../declarations/builtIns';
import type { View } from '../views/view';
import type { SortKey, ViewState } from '../views/viewState';

const IN_LINE_ORDER: readonly SortKey[] = ['location', 'description'].map((field) => ({ field, reversed: false }));
const BY_PLACE: readonly SortKey[] = [{ field: 'file', reversed: false }, ...IN_LINE_ORDER];

/** The default layouts of the built-in views in a tree. */
const STARTS: Partial<Record<string, ViewState>> = {
  problems: { grouping: 'severity', thenBy: 'file' },
  tasks: { grouping: 'file' },
  bookmarks: { grouping: 'file' },
  all: { grouping: 'type', thenBy: 'file' },
};

/** Whether neither the user nor markers.json has said how a view is to be grouped. */
export function isAtStart(view: View, { grouping, thenBy, sort, sortsWithinStart }: ViewState): boolean {
  const builtIn = BUILT_INS.declarations.views?.find(({ id }) => id === view.id);
  const isDeclaredAsBuiltIn = builtIn !== undefined && view.defaultGrouping === (builtIn.defaultGrouping ?? 'none');
  // A sort order without `sortsWithinStart` was saved by an older version, and is meant for the flat list.
  return isDeclaredAsBuiltIn && !grouping && !thenBy && (!sort?.length || sortsWithinStart === true);
}

/** A view's state with a tree's defaults filled in. The table, `queryView` and the command line do not use them. */
export function stateInTree(view: View, state: ViewState): ViewState {
  const { sort = [] } = state;
  if (isAtStart(view, state)) return { ...state, ...STARTS[view.id], sort: [...sort, ...IN_LINE_ORDER] };
  const groupings = [state.grouping ?? view.defaultGrouping, state.thenBy];
  const isByPlace = groupings.some((id) => id === 'folderTree' || id === 'code' || id === 'file');
  return isByPlace ? { ...state, sort: [...sort, ...BY_PLACE] } : state;
}
