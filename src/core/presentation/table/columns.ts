import type { View } from '../../views/view';
import { columnsOf, type ColumnState, type ViewState } from '../../views/viewState';

type Columns = readonly ColumnState[];

/** Every column of a view, in the form that is stored. */
export function columnStates(view: View, state: ViewState): Columns {
  return columnsOf(view, state).map(({ field, visible, width }) => ({ field: field.id, visible, width }));
}

/** A width of null goes back to the default. */
export function resized(columns: Columns, widths: ReadonlyMap<string, number | null>): Columns {
  return columns.map((column) =>
    widths.has(column.field) ? { ...column, width: widths.get(column.field) ?? undefined } : column,
  );
}

/** Moves a column past `by` visible ones, to the left if that is negative. */
export function moved(columns: Columns, field: string, by: number): Columns {
  const visible = columns.filter((column) => column.visible);
  const column = visible.find((candidate) => candidate.field === field);
  const target = column && visible[Math.max(0, Math.min(visible.indexOf(column) + by, visible.length - 1))];
  if (!target) return columns;
  return columns.toSpliced(columns.indexOf(column), 1).toSpliced(columns.indexOf(target), 0, column);
}

/** Refuses to hide every column, since the header's menu is the way to show them again. */
export function showing(columns: Columns, isShown: (column: ColumnState) => boolean): Columns {
  return columns.some(isShown) ? columns.map((column) => ({ ...column, visible: isShown(column) })) : columns;
}
