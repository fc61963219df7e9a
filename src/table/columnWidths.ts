import type { ColumnHeader } from '../core/presentation/table/protocol';

const MIN_WIDTH = 32;
const MAX_WIDTH = 4000;
/** A column without a width takes the space that is left, and at least this. */
const MIN_FLEXIBLE_WIDTH = 200;
const USUAL_WIDTH = 110;
const WIDTHS = new Map(
  Object.entries({
    severity: 40,
    done: 40,
    priority: 80,
    fixable: 80,
    location: 84,
    source: 90,
    resource: 140,
    path: 140,
    file: 220,
    created: 190,
  }),
);

/** Header icons for the columns that can be too narrow for text. */
const ICONS = new Map(Object.entries({ severity: 'issues', done: 'check' }));
const MIN_WIDTH_FOR_WORDS = 64;

export function widthOf({ field, width }: ColumnHeader): number | undefined {
  return width ?? (field === 'description' ? undefined : (WIDTHS.get(field) ?? USUAL_WIDTH));
}

export function allowedWidth(width: number): number {
  return Math.round(Math.max(MIN_WIDTH, Math.min(width, MAX_WIDTH)));
}

export function compactIconOf(column: ColumnHeader): string | undefined {
  return (widthOf(column) ?? Infinity) < MIN_WIDTH_FOR_WORDS ? ICONS.get(column.field) : undefined;
}

/** Sets the variables by which table.css lays out the header and every row. */
export function applyWidths({ style }: HTMLElement, columns: readonly ColumnHeader[]): void {
  const widths = columns.map(widthOf);
  const tracks = widths.map((width) => (width ? `${width}px` : `minmax(${MIN_FLEXIBLE_WIDTH}px, 1fr)`));
  style.setProperty('--columns', tracks.join(' '));
  style.setProperty('--width', `${widths.reduce((sum: number, width) => sum + (width ?? MIN_FLEXIBLE_WIDTH), 0)}px`);
}
