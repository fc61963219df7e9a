import type { ColumnHeader } from '../core/presentation/table/protocol';
import { send } from './channel';
import { allowedWidth, applyWidths, compactIconOf, widthOf } from './columnWidths';
import { arrange, bindKeys, element, icon, menuContext, openMenuAt, setAttributes } from './dom';

const RESIZE_STEP = 16;
const HELP = 'Enter sorts. Shift with Left or Right resizes, and Control and Shift moves the column.';

type Widths = Map<string, number | null>;

/** The row of column headers: sorts, resizes and reorders, by pointer and by key. */
export class Header {
  readonly element = element('div', {
    class: 'header',
    role: 'row',
    'aria-rowindex': '1',
    ...menuContext({ inHeader: true }),
  });
  private columns: readonly ColumnHeader[] = [];
  private cells = new Map<string, HTMLElement>();
  private drawn = '';
  /** The header that Tab reaches. */
  private current = '';

  constructor(private readonly grid: HTMLElement) {}

  update(columns: readonly ColumnHeader[]): void {
    const signature = JSON.stringify(columns);
    if (signature === this.drawn) return;
    this.drawn = signature;
    this.columns = columns;
    const hadFocus = document.hasFocus() && this.element.contains(document.activeElement);
    this.cells = new Map(columns.map((column) => [column.field, this.draw(column)]));
    arrange(this.element, [...this.cells.values()]);
    applyWidths(this.grid, columns);
    this.setCurrent(this.cells.has(this.current) ? this.current : (columns[0]?.field ?? ''));
    if (hadFocus) this.cells.get(this.current)?.focus();
  }

  private draw(column: ColumnHeader): HTMLElement {
    const { field, name, sort } = column;
    const cell = this.cells.get(field) ?? this.createCell(field);
    const compactIcon = compactIconOf(column);
    setAttributes(cell, {
      title: name,
      'aria-label': name,
      'aria-sort': sort,
      class: compactIcon ? 'cell compact' : 'cell',
    });
    const label = compactIcon ? icon({ icon: compactIcon }) : element('span', { class: 'text' }, name);
    const arrow = sort ? [icon({ icon: sort === 'ascending' ? 'arrow-up' : 'arrow-down' })] : [];
    arrange(cell, [label, ...arrow, ...cell.querySelectorAll('.sash')]);
    return cell;
  }

  private createCell(field: string): HTMLElement {
    const sash = element('span', { class: 'sash' });
    const cell = element(
      'div',
      { role: 'columnheader', 'aria-description': HELP, ...menuContext({ column: field }) },
      sash,
    );
    const sort = (): void => send({ kind: 'sort', field });
    cell.addEventListener('focus', () => this.setCurrent(field));
    cell.addEventListener('pointerdown', (press) => {
      if (press.button !== 0) return;
      if (press.target === sash) this.dragEdge(field, cell, sash, press);
      else
        followDrag(cell, press, { move: (x) => this.markDrop(field, x), end: (x) => this.drop(field, x), click: sort });
    });
    sash.addEventListener('dblclick', () => this.resize(new Map([[field, null]])));
    bindKeys(cell, {
      Enter: sort,
      Space: sort,
      ArrowLeft: () => this.focusAt(this.indexOf(field) - 1),
      ArrowRight: () => this.focusAt(this.indexOf(field) + 1),
      Home: () => this.focusAt(0),
      End: () => this.focusAt(this.columns.length - 1),
      ArrowDown: () => this.grid.focus(),
      'Shift+ArrowLeft': () => this.resize(this.widthsWith(field, cell.offsetWidth - RESIZE_STEP)),
      'Shift+ArrowRight': () => this.resize(this.widthsWith(field, cell.offsetWidth + RESIZE_STEP)),
      'Ctrl+Shift+ArrowLeft': () => send({ kind: 'reorder', field, by: -1 }),
      'Ctrl+Shift+ArrowRight': () => send({ kind: 'reorder', field, by: 1 }),
      'Shift+F10': () => openMenuAt(cell),
    });
    return cell;
  }

  private dragEdge(field: string, cell: HTMLElement, sash: HTMLElement, press: PointerEvent): void {
    const grip = press.clientX - cell.offsetWidth;
    followDrag(sash, press, {
      move: (x) => this.preview(this.widthsWith(field, x - grip)),
      end: (x) => (x === undefined ? this.preview(new Map()) : this.resize(this.widthsWith(field, x - grip))),
    });
  }

  /** A flexible column to the left is fixed too, or it would give way and the edge would not follow the pointer. */
  private widthsWith(field: string, width: number): Widths {
    const flexible = this.columns.slice(0, this.indexOf(field)).filter((column) => widthOf(column) === undefined);
    const widths: Widths = new Map(flexible.map(({ field }) => [field, this.cells.get(field)?.offsetWidth ?? null]));
    return widths.set(field, allowedWidth(width));
  }

  private preview(widths: Widths): void {
    const widened = (column: ColumnHeader): ColumnHeader => ({
      ...column,
      width: widths.get(column.field) ?? column.width,
    });
    applyWidths(this.grid, this.columns.map(widened));
  }

  private resize(widths: Widths): void {
    this.preview(widths);
    send({ kind: 'resize', widths: [...widths] });
  }

  private markDrop(field: string, x: number | undefined): void {
    const from = this.indexOf(field);
    const to = x === undefined ? from : this.indexAt(x);
    [...this.cells.values()].forEach((cell, index) => {
      cell.classList.toggle('dragged', x !== undefined && index === from);
      cell.classList.toggle('drop-before', index === to && to < from);
      cell.classList.toggle('drop-after', index === to && to > from);
    });
  }

  private drop(field: string, x: number | undefined): void {
    this.markDrop(field, undefined);
    if (x !== undefined) send({ kind: 'reorder', field, by: this.indexAt(x) - this.indexOf(field) });
  }

  private indexAt(x: number): number {
    return Math.max(
      0,
      [...this.cells.values()].findLastIndex((cell) => cell.getBoundingClientRect().left <= x),
    );
  }

  private indexOf(field: string): number {
    return this.columns.findIndex((column) => column.field === field);
  }

  private focusAt(index: number): void {
    [...this.cells.values()][index]?.focus();
  }

  private setCurrent(current: string): void {
    this.current = current;
    for (const [field, cell] of this.cells) cell.tabIndex = field === current ? 0 : -1;
  }
}

/** A press that moves less than this many pixels is a click. */
const THRESHOLD = 4;

interface DragHandlers {
  move(x: number): void;
  /** Without a position if the drag was cancelled. */
  end(x: number | undefined): void;
  click?(): void;
}

/** Follows the pointer sideways from a press until its release. */
function followDrag(target: HTMLElement, press: PointerEvent, handlers: DragHandlers): void {
  const following = new AbortController();
  const options = { signal: following.signal };
  let hasMoved = false;
  const onMove = ({ clientX }: PointerEvent): void => {
    hasMoved ||= Math.abs(clientX - press.clientX) >= THRESHOLD;
    if (hasMoved) handlers.move(clientX);
  };
  const onEnd = ({ type, clientX }: PointerEvent): void => {
    following.abort();
    if (hasMoved) handlers.end(type === 'pointerup' ? clientX : undefined);
    else if (type === 'pointerup') handlers.click?.();
  };
  target.setPointerCapture(press.pointerId);
  target.addEventListener('pointermove', onMove, options);
  target.addEventListener('pointerup', onEnd, options);
  target.addEventListener('lostpointercapture', onEnd, options);
}
