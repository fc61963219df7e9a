import type { Frame } from '../core/presentation/table/protocol';
import { send } from './channel';
import { element } from './dom';

/** Says why there are no rows. */
export class EmptyState {
  private readonly message = element('span', {});
  private readonly link = element('button', { class: 'link' }, 'Clear Filters');
  readonly element = element('p', { class: 'empty', hidden: '' }, this.message, ' ', this.link);

  constructor(focusRows: () => void) {
    this.link.addEventListener('click', () => {
      send({ kind: 'clearFilters' });
      focusRows();
    });
  }

  update({ rowCount, allHidden, title, notes }: Frame): void {
    this.element.hidden = rowCount > 0;
    this.link.hidden = !allHidden;
    this.message.textContent = allHidden
      ? 'The filters or the search hide every marker.'
      : notes || `Nothing in ${title} so far.`;
  }
}
