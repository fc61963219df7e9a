import type { Resource } from '../model/markers/resource';
import type { Filter } from './filter';
import type { Column, View } from './view';

export interface SortKey {
  readonly field: string;
  readonly reversed: boolean;
}

export interface ColumnState {
  readonly field: string;
  readonly visible: boolean;
  /** In pixels. */
  readonly width?: number | undefined;
}

/** What a user has chosen for one view. Whatever is left out follows the view's declaration. */
export interface ViewState {
  readonly grouping?: string | undefined;
  /** The second level. */
  readonly thenBy?: string | undefined;
  /** Fields that sort ahead of the view's own order, the latest choice first. */
  readonly sort?: readonly SortKey[] | undefined;
  /** `sort` was chosen in a tree's default layout, so that layout still applies. */
  readonly sortsWithinStart?: boolean | undefined;
  /** Files and folders that are left out. */
  readonly hidden?: readonly Resource[] | undefined;
  /** The files and folders that alone are shown. */
  readonly only?: readonly Resource[] | undefined;
  /** Filters switched on or off by hand. */
  readonly filters?: Readonly<Record<string, boolean>> | undefined;
  /** A marker must pass every enabled filter, not just one. */
  readonly matchAll?: boolean | undefined;
  readonly search?: string | undefined;
  readonly showSuppressed?: boolean | undefined;
  /** In the user's order. */
  readonly columns?: readonly ColumnState[] | undefined;
}

export function enabledFilters(view: View, state: ViewState): Filter[] {
  const chosen = new Map(Object.entries(state.filters ?? {}));
  return view.filters.filter((filter) => chosen.get(filter.id) ?? filter.enabledByDefault);
}

/** The view's columns in the user's order. Columns that were declared later come last. */
export function columnsOf(view: View, state: ViewState): (Column & { readonly width?: number | undefined })[] {
  const remaining = new Map(view.columns.map((column) => [column.field.id, column]));
  const arranged = (state.columns ?? []).flatMap(({ field, visible, width }) => {
    const column = remaining.get(field);
    remaining.delete(field);
    return column ? [{ field: column.field, visible, width }] : [];
  });
  return [...arranged, ...remaining.values()];
}

/** Choosing a field sorts by it first; choosing it again reverses it. */
export function sortingBy(state: ViewState, field: string): readonly SortKey[] {
  const keys = state.sort ?? [];
  const reversed = keys[0]?.field === field && !keys[0].reversed;
  return [{ field, reversed }, ...keys.filter((key) => key.field !== field)];
}
