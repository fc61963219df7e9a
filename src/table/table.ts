import type { Frame, RowWindow } from '../core/presentation/table/protocol';
import { send } from './channel';
import { element, menuContext, setAttributes } from './dom';
import { Header } from './header';
import { handleRowClicks, handleRowKeys } from './rowInput';
import { RowList } from './rowList';
import { Viewport } from './viewport';

/** Rows drawn above and below the visible ones. More are asked for when half of them are used up. */
const MARGIN = 40;

/** The grid: draws the frames that it is sent, and asks for the rows that it scrolls to. */
export class Table {
  readonly element = element('div', {
    class: 'grid',
    role: 'grid',
    tabindex: '0',
    'aria-multiselectable': 'true',
    ...menuContext({}),
  });
  private readonly header = new Header(this.element);
  private readonly list = new RowList();
  private readonly body = element('div', { class: 'body', role: 'presentation' }, this.list.element);
  private readonly viewport = new Viewport(this.element, this.body, () => this.follow());
  private frame: Frame | undefined;
  /** One request at a time, so that dragging the scroll bar builds no queue. */
  private isWaiting = false;

  constructor() {
    this.element.append(this.header.element, this.body);
    handleRowClicks(this.element, this.list);
    handleRowKeys(this.element, this.list, this.viewport);
  }

  update(frame: Frame, scrollTo: 'cursor' | 'top' | undefined): void {
    this.frame = frame;
    this.isWaiting = false;
    this.header.update(frame.columns);
    this.list.update(frame);
    setAttributes(this.element, {
      'aria-label': frame.title,
      'aria-rowcount': String(frame.rowCount + 1),
      'aria-colcount': String(frame.columns.length),
      'aria-activedescendant': this.list.cursor?.id,
      'data-levels': String(frame.levels),
    });
    this.element.classList.toggle('has-cursor', frame.cursor !== undefined);
    this.viewport.setRowCount(frame.rowCount);
    const target = scrollTo === 'top' ? 0 : scrollTo && frame.cursor;
    if (target !== undefined) this.viewport.reveal(target);
    this.follow();
  }

  private follow(): void {
    const drawn = { first: this.frame?.first ?? 0, count: this.frame?.rows.length ?? 0 };
    this.list.element.style.top = `${this.viewport.topOf(drawn)}px`;
    if (this.isWaiting || this.isEnough(drawn)) return;
    const { first, count } = this.viewport.visible;
    this.isWaiting = true;
    send({ kind: 'show', span: { first: Math.max(0, first - MARGIN), count: count + 2 * MARGIN } });
  }

  private isEnough(drawn: RowWindow): boolean {
    if (!this.frame) return false;
    const { first, count } = this.viewport.visible;
    const end = Math.min(first + count + MARGIN / 2, this.frame.rowCount);
    return drawn.first <= Math.max(0, first - MARGIN / 2) && drawn.first + drawn.count >= end;
  }
}
