import type { RowWindow } from '../core/presentation/table/protocol';

/** As in table.css. The header is one row high. */
const ROW_HEIGHT = 22;
/** Browsers cut an element off at 17 to 33 million device pixels, and a million rows are 22 million before zooming. */
const MAX_HEIGHT = 4_000_000;

/** Scrolls through any number of rows. Past `MAX_HEIGHT`, one scrolled pixel stands for several pixels of rows. */
export class Viewport {
  private rowCount = 0;
  /** The distance from the first row to the top of the view, in unscaled pixels. */
  private offset = 0;
  /** The scroll position that goes with `offset`. */
  private scrollTop = 0;

  /** @param body the element inside `scroller` that is as high as all rows */
  constructor(
    private readonly scroller: HTMLElement,
    private readonly body: HTMLElement,
    private readonly onMove: () => void,
  ) {
    scroller.addEventListener('scroll', () => this.onScroll());
    scroller.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    new ResizeObserver(() => {
      this.scrollTo(this.offset);
      onMove();
    }).observe(scroller);
  }

  get visible(): RowWindow {
    return { first: Math.floor(this.offset / ROW_HEIGHT), count: Math.ceil(this.height / ROW_HEIGHT) + 1 };
  }

  get pageSize(): number {
    return Math.max(1, Math.floor(this.height / ROW_HEIGHT) - 1);
  }

  setRowCount(rowCount: number): void {
    if (rowCount === this.rowCount) return;
    this.rowCount = rowCount;
    this.body.style.height = `${Math.min(rowCount * ROW_HEIGHT, MAX_HEIGHT)}px`;
    this.scrollTo(this.offset);
  }

  reveal(row: number): void {
    const top = row * ROW_HEIGHT;
    this.scrollTo(Math.min(top, Math.max(this.offset, top + ROW_HEIGHT - this.height)));
  }

  /** Where in the body to draw a span. A span that was scrolled past stays in view until the next one arrives. */
  topOf({ first, count }: RowWindow): number {
    const lowest = Math.min(0, this.height - count * ROW_HEIGHT);
    return this.scrollTop + Math.max(lowest, Math.min(first * ROW_HEIGHT - this.offset, 0));
  }

  private get height(): number {
    return Math.max(0, this.scroller.clientHeight - ROW_HEIGHT);
  }

  private get maxOffset(): number {
    return Math.max(0, this.rowCount * ROW_HEIGHT - this.height);
  }

  private get scale(): number {
    return Math.max(1, this.maxOffset / (MAX_HEIGHT - this.height));
  }

  private scrollTo(offset: number): void {
    this.offset = Math.max(0, Math.min(offset, this.maxOffset));
    this.scroller.scrollTop = this.offset / this.scale;
    this.scrollTop = this.scroller.scrollTop;
  }

  private onScroll(): void {
    const { scrollTop, clientHeight } = this.scroller;
    if (scrollTop === this.scrollTop || clientHeight === 0) return;
    this.scrollTop = scrollTop;
    this.offset = Math.max(0, Math.min(scrollTop * this.scale, this.maxOffset));
    this.onMove();
  }

  /** The browser's own wheel handling would be scaled too, and would skip rows. */
  private onWheel(event: WheelEvent): void {
    if (this.scale === 1 || event.shiftKey || event.ctrlKey) return;
    event.preventDefault();
    const unit = [1, ROW_HEIGHT, this.height][event.deltaMode] ?? 1;
    this.scroller.scrollLeft += event.deltaX * unit;
    this.scrollTo(this.offset + event.deltaY * unit);
    this.onMove();
  }
}
