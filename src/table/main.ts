import { listen, send } from './channel';
import { bindKeys } from './dom';
import { EmptyState } from './emptyState';
import { Table } from './table';
import { Toolbar } from './toolbar';

const table = new Table();
const focusRows = (): void => table.element.focus();
const toolbar = new Toolbar(focusRows);
const emptyState = new EmptyState(focusRows);

document.body.append(toolbar.element, table.element, emptyState.element);
bindKeys(table.element, { 'Ctrl+F': () => toolbar.focus() });
table.element.addEventListener('focus', () => send({ kind: 'focus', onRows: true }));
table.element.addEventListener('blur', () => send({ kind: 'focus', onRows: false }));
// VS Code focuses the page, and nothing in it.
window.addEventListener('focus', () => {
  if (document.activeElement === document.body) focusRows();
});

listen((message) => {
  switch (message.kind) {
    case 'frame':
      toolbar.update(message.frame);
      emptyState.update(message.frame);
      table.update(message.frame, message.scrollTo);
      break;
    case 'search':
      toolbar.setSearch(message.text);
      break;
    case 'focus':
      focusRows();
      break;
    case 'awaitFocus':
      if (document.hasFocus()) send({ kind: 'hasFocus' });
      else window.addEventListener('focus', () => send({ kind: 'hasFocus' }), { once: true });
      break;
  }
});
send({ kind: 'ready' });
