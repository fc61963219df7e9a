import type { GroupRow, Heading, MarkerRow, Row } from '../core/table/protocol';
import { element, icon } from './elements';
import { compactIconOf } from './widths';

export function cellsOf(row: Row, columns: readonly Heading[]): HTMLElement[] {
  return row.kind === 'group' ? [groupCell(row, columns.length)] : markerCells(row, columns);
}

function groupCell({ label, count, depth, expanded, rowIcon }: GroupRow, columnCount: number): HTMLElement {
  return element(
    'div',
    {
      class: `cell depth-${depth}`,
      role: 'gridcell',
      'aria-colspan': String(columnCount),
      'aria-expanded': String(expanded),
    },
    icon({ icon: expanded ? 'chevron-down' : 'chevron-right' }),
    rowIcon && icon(rowIcon),
    element('span', { class: 'text', title: label }, label),
    element('span', { class: 'badge' }, count),
  );
}

function markerCells({ cells, rowIcon, done }: MarkerRow, columns: readonly Heading[]): HTMLElement[] {
  const indexOf = (id: string): number => columns.findIndex(({ field }) => field === id);
  const iconColumn = [indexOf('severity'), indexOf('description'), 0].find((index) => index >= 0);
  return columns.map((column, index) => {
    const text = cells[index] ?? '';
    const attributes = {
      class: compactIconOf(column) ? 'cell compact' : 'cell',
      role: 'gridcell',
      'data-field': column.field,
    };
    if (column.field === 'done' && done !== undefined) return element('div', attributes, checkbox(done));
    const shown = column.field === 'done' && text ? { icon: 'check' } : index === iconColumn && rowIcon;
    return element(
      'div',
      { ...attributes, title: text },
      shown ? icon(shown) : undefined,
      element('span', { class: 'text' }, text),
    );
  });
}

function checkbox(done: boolean): HTMLElement {
  const attributes = { class: 'checkbox', role: 'checkbox', 'aria-label': 'Done', 'aria-checked': String(done) };
  return element('span', attributes, done ? icon({ icon: 'check' }) : undefined);
}
