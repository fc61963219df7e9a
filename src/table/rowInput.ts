import type { FromTable, Row, SelectMode } from '../core/presentation/table/protocol';
import { send } from './channel';
import { bindKeys, hasControl, openMenuAt } from './dom';
import type { RowList } from './rowList';
import type { Viewport } from './viewport';

/** More rows than any list has. JSON cannot carry Infinity. */
const ALL_THE_WAY = Number.MAX_SAFE_INTEGER;
const SIDEWAYS_STEP = 80;

export function handleRowClicks(grid: HTMLElement, list: RowList): void {
  const select = ({ kind, id }: Row, mode: SelectMode): void => send({ kind: 'select', row: { kind, id }, mode });

  list.element.addEventListener('click', (event) => {
    const row = list.rowOf(event);
    if (!row) return;
    // A group ignores the second click, which would undo the first.
    const isDouble = event.detail === 2;
    if (row.kind === 'marker' && event.target instanceof Element && event.target.closest('.checkbox')) {
      send({ kind: 'setDone', id: row.id, done: !row.done });
    } else if (event.shiftKey || hasControl(event)) {
      select(row, event.shiftKey ? 'extend' : 'toggle');
    } else if (!isDouble || row.kind === 'marker') {
      select(row, 'only');
      send({ kind: 'activate', action: isDouble ? 'goTo' : 'reveal' });
    }
  });

  // VS Code shows the menu once the event has bubbled up, and its commands act on the selection.
  grid.addEventListener('contextmenu', (event) => {
    const row = list.rowOf(event);
    if (row && !row.selected) select(row, 'only');
    const isFromMenuKey = event.target === grid && event.button !== 2;
    if (!isFromMenuKey || !list.cursor) return;
    event.preventDefault();
    openMenuAt(list.cursor);
  });
}

export function handleRowKeys(grid: HTMLElement, list: RowList, viewport: Viewport): void {
  const sending = (message: FromTable) => (): void => send(message);
  const distances = {
    ArrowUp: () => -1,
    ArrowDown: () => 1,
    PageUp: () => -viewport.pageSize,
    PageDown: () => viewport.pageSize,
    Home: () => -ALL_THE_WAY,
    End: () => ALL_THE_WAY,
  };
  for (const [key, distance] of Object.entries(distances)) {
    const moving = (mode: SelectMode) => (): void => send({ kind: 'move', by: distance(), mode });
    bindKeys(grid, { [key]: moving('only'), [`Shift+${key}`]: moving('extend') });
    if (key.startsWith('Arrow')) bindKeys(grid, { [`Ctrl+${key}`]: moving('keep') });
    else if (!key.startsWith('Page'))
      bindKeys(grid, { [`Ctrl+${key}`]: moving('only'), [`Ctrl+Shift+${key}`]: moving('extend') });
  }
  bindKeys(grid, {
    ArrowLeft: sending({ kind: 'collapse' }),
    ArrowRight: sending({ kind: 'expand' }),
    'Ctrl+ArrowLeft': sending({ kind: 'collapseAll' }),
    'Ctrl+ArrowRight': sending({ kind: 'expandAll' }),
    'Shift+ArrowLeft': () => grid.scrollBy(-SIDEWAYS_STEP, 0),
    'Shift+ArrowRight': () => grid.scrollBy(SIDEWAYS_STEP, 0),
    Enter: sending({ kind: 'activate', action: 'goTo' }),
    Space: sending({ kind: 'activate', action: 'tickOrReveal' }),
    'Ctrl+Space': sending({ kind: 'move', by: 0, mode: 'toggle' }),
    'Ctrl+Shift+Enter': sending({ kind: 'move', by: 0, mode: 'toggle' }),
    'Ctrl+A': sending({ kind: 'selectAll' }),
    // In a browser, VS Code does not pass this key on to its keybindings.
    'Ctrl+C': sending({ kind: 'copy' }),
    Escape: sending({ kind: 'selectNone' }),
    'Shift+F10': () => list.cursor && openMenuAt(list.cursor),
  });
}
