import type { ColumnHeader, Frame, GroupRow, MarkerRow, Row } from '../core/presentation/table/protocol';
import { compactIconOf } from './columnWidths';
import { arrange, element, icon, menuContext, setAttributes } from './dom';

interface Drawn {
  readonly element: HTMLElement;
  row?: Row;
  content?: string;
}

/** The rows of the latest frame. A row keeps its element from frame to frame, and is redrawn only if it changed. */
export class RowList {
  readonly element = element('div', { class: 'rows', role: 'rowgroup' });
  cursor: HTMLElement | undefined;
  private drawn = new Map<string, Drawn>();
  private created = 0;

  update({ rows, columns, first, cursor }: Frame): void {
    const previous = this.drawn;
    const layout = JSON.stringify(columns);
    this.drawn = new Map();
    this.cursor = undefined;
    rows.forEach((row, offset) => {
      const { selected, ...rest } = row;
      const key = `${row.kind} ${row.id}`;
      const drawn = previous.get(key) ?? { element: element('div', { role: 'row', id: `row-${this.created++}` }) };
      const content = layout + JSON.stringify(rest);
      if (content !== drawn.content) drawn.element.replaceChildren(...cellsOf(row, columns));
      const hasCursor = first + offset === cursor;
      if (hasCursor) this.cursor = drawn.element;
      const isDone = row.kind === 'marker' && row.done === true;
      setAttributes(drawn.element, {
        class: ['row', row.kind, hasCursor && 'cursor', isDone && 'done'].filter(Boolean).join(' '),
        // From 1, and after the header.
        'aria-rowindex': String(first + offset + 2),
        'aria-selected': String(selected),
        ...menuContext({ pane: 'table', markerTraits: row.traits }),
      });
      this.drawn.set(key, { element: drawn.element, row, content });
    });
    arrange(
      this.element,
      [...this.drawn.values()].map((drawn) => drawn.element),
    );
  }

  rowOf({ target }: Event): Row | undefined {
    return [...this.drawn.values()].find((drawn) => target instanceof Node && drawn.element.contains(target))?.row;
  }
}

function cellsOf(row: Row, columns: readonly ColumnHeader[]): HTMLElement[] {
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

function markerCells({ cells, rowIcon, done }: MarkerRow, columns: readonly ColumnHeader[]): HTMLElement[] {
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
