import { command, key, setting, TREES } from '../notation.mjs';

const names = { problems: 'Problems', tasks: 'Tasks', bookmarks: 'Bookmarks', all: 'All Markers', table: 'Table' };
const items = { problems: 'Problem', tasks: 'Task', bookmarks: 'Bookmark', all: 'Marker', table: 'Row' };
const PANES = [...TREES, 'table'];
const WITH_PROBLEMS = ['problems', 'all', 'table'];

/**
 * Makes a command for each pane. With a `group`, it shows in the title bars of the panes in `inTitle`. The palette lists
 * it only for the panes in `inPalette`, which need distinct titles; `forAnyPane` makes one entry for the other panes.
 * PANE in `when` stands for the prefix of the pane's context keys, and ITEM in the title for what the pane lists.
 */
function paneCommand(name, title, { group, icon, when, panes = PANES, inTitle = PANES, inPalette = [], keys }) {
  return panes.map((pane) => {
    const condition = when?.replaceAll('PANE', `markers.${pane}`);
    return command(`${pane}.${name}`, title.replace('ITEM', items[pane]), {
      icon,
      category: `Markers (${names[pane]})`,
      palette: inPalette.includes(pane) ? condition : false,
      menus:
        group && inTitle.includes(pane)
          ? {
              'view/title': { when: [`view == markers.${pane}`, condition].filter(Boolean).join(' && '), group },
            }
          : {},
      keys: keys?.(pane),
    });
  });
}

/** The palette's entry for a pane command; see src/editor/views/panes/paletteCommands.ts. */
function forAnyPane(name, title, when, panes = PANES) {
  const palette = when && panes.map((pane) => when.replaceAll('PANE', `markers.${pane}`)).join(' || ');
  return command(name, title, { palette });
}

const inTree = (combination) => (pane) =>
  TREES.includes(pane) ? key(combination, `focusedView == markers.${pane} && !inputFocus`) : [];
const forProblems = (combination) => (pane) => (pane === 'problems' ? key(combination) : []);
const main = ['problems', 'tasks'];

export default [
  paneCommand('switchView', 'Switch View…', {
    group: 'navigation@1',
    icon: 'arrow-swap',
    panes: ['all', 'table'],
  }),
  paneCommand('search', 'Search…', {
    group: 'navigation@2',
    icon: 'search',
    panes: TREES,
    keys: inTree('ctrl+f'),
  }),
  paneCommand('filters', 'Filters…', {
    group: 'navigation@3',
    icon: 'filter',
    when: '!PANE.filtered',
  }),
  paneCommand('changeFilters', 'Filters…', {
    group: 'navigation@3',
    icon: 'filter-filled',
    when: 'PANE.filtered',
  }),
  paneCommand('clearFilters', 'Clear Filters and Search', {
    group: 'navigation@4',
    icon: 'clear-all',
    when: 'PANE.narrowed',
  }),
  paneCommand('groupBy', 'Group By…', { group: 'navigation@5', icon: 'list-tree' }),
  paneCommand('thenBy', 'Then Group By…', { group: '1_arrange@1' }),
  paneCommand('sortBy', 'Sort By…', { group: '1_arrange@2' }),
  paneCommand('newFilter', 'New Filter…', { group: '2_filter@1' }),
  paneCommand('matchAll', 'Combine Filters with AND', {
    group: '2_filter@2',
    when: 'PANE.filtered && !PANE.matchesAll',
  }),
  paneCommand('matchAny', 'Combine Filters with OR', { group: '2_filter@2', when: 'PANE.filtered && PANE.matchesAll' }),
  paneCommand('showSuppressed', 'Show Suppressed', {
    group: '3_show@2',
    when: '!PANE.showsSuppressed',
    inTitle: [...WITH_PROBLEMS, 'tasks'],
  }),
  paneCommand('hideSuppressed', 'Hide Suppressed', { group: '3_show@2', when: 'PANE.showsSuppressed' }),
  paneCommand('next', 'Go to Next ITEM', {
    inTitle: ['problems'],
    group: '4_go@1',
    inPalette: main,
    keys: forProblems('ctrl+f8'),
  }),
  paneCommand('previous', 'Go to Previous ITEM', {
    inTitle: ['problems'],
    group: '4_go@2',
    inPalette: main,
    keys: forProblems('ctrl+shift+f8'),
  }),
  paneCommand('nextError', 'Go to Next Error', { panes: WITH_PROBLEMS, inPalette: ['problems'] }),
  paneCommand('previousError', 'Go to Previous Error', { panes: WITH_PROBLEMS, inPalette: ['problems'] }),
  paneCommand('export', 'Export…', { group: '5_export@1' }),
  forAnyPane('switchView', 'Switch View…'),
  forAnyPane('search', 'Search…'),
  forAnyPane('filters', 'Filters…'),
  forAnyPane('clearFilters', 'Clear Filters and Search', 'PANE.narrowed'),
  forAnyPane('groupBy', 'Group By…'),
  forAnyPane('thenBy', 'Then Group By…'),
  forAnyPane('sortBy', 'Sort By…'),
  forAnyPane('newFilter', 'New Filter…'),
  forAnyPane('matchAll', 'Combine Filters with AND', 'PANE.filtered && !PANE.matchesAll'),
  forAnyPane('matchAny', 'Combine Filters with OR', 'PANE.filtered && PANE.matchesAll'),
  forAnyPane('showSuppressed', 'Show Suppressed', '!PANE.showsSuppressed', [...WITH_PROBLEMS, 'tasks']),
  forAnyPane('hideSuppressed', 'Hide Suppressed', 'PANE.showsSuppressed'),
  forAnyPane('next', 'Go to Next in View'),
  forAnyPane('previous', 'Go to Previous in View'),
  forAnyPane('export', 'Export View…'),
  setting('filters', {
    type: 'array',
    items: { type: 'object' },
    default: [],
    scope: 'application',
    markdownDescription:
      'Your own filters, in the form of `filters` in markers.json. **New Filter…** in a view’s menu writes them for you.',
  }),
];
