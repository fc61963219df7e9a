import type { Frame } from '../core/presentation/table/protocol';
import { send } from './channel';
import { bindKeys, element } from './dom';

const TYPING_PAUSE = 120;

/** The view's name and count, which the panel's own title bar has no room for, and the search box. */
export class Toolbar {
  private readonly title = element('span', { class: 'title text' });
  private readonly count = element('span', { class: 'badge', role: 'status' });
  private readonly narrowing = element('span', { class: 'narrowing text' });
  private readonly box = element('input', {
    type: 'text',
    role: 'searchbox',
    spellcheck: 'false',
    'aria-label': 'Search',
    placeholder: 'Search (e.g. unused *.ts !test)',
  });
  private timer: number | undefined;
  readonly element = element('div', { class: 'toolbar' }, this.title, this.count, this.narrowing, this.box);

  constructor(focusRows: () => void) {
    const { box } = this;
    box.addEventListener('input', () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.search(), TYPING_PAUSE);
    });
    const leave = (): void => {
      if (this.timer !== undefined) this.search();
      focusRows();
    };
    bindKeys(box, { Enter: leave, ArrowDown: leave, Escape: () => (box.value ? this.clear() : leave()) });
    // VS Code may still think that the rows have the focus, and would delete markers instead of letters.
    box.addEventListener('keydown', (event) => {
      if (event.key === 'Delete' || event.key === 'Backspace') event.stopPropagation();
    });
  }

  update({ title, count, narrowing, notes }: Frame): void {
    this.narrowing.textContent = this.narrowing.title = [narrowing, count && notes].filter(Boolean).join(' · ');
    this.title.textContent = title;
    // A screen reader announces every write.
    if (this.count.textContent !== count) this.count.textContent = count;
  }

  setSearch(text: string): void {
    this.box.value = text;
  }

  focus(): void {
    this.box.focus();
    this.box.select();
  }

  private clear(): void {
    this.setSearch('');
    this.search();
  }

  private search(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    send({ kind: 'search', text: this.box.value });
  }
}
