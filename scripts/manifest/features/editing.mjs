import { altKeys, command, HAS_CURSOR } from '../notation.mjs';

/** The editor's and the Explorer's menus share a submenu; the gutter's is short enough to take the items directly. */
const addMenus = (order) => ({
  'markers.editor': { group: `1_add@${order}` },
  'markers.explorer': { group: `1_add@${order}` },
  'editor/lineNumber/context': { group: `5_markers@${order}` },
});

const transfer = (order) => ({
  palette: 'workspaceFolderCount > 0',
  menus: {
    'view/title': { when: 'view == markers.bookmarks && workspaceFolderCount > 0', group: `9_transfer@${order}` },
  },
});

export default [
  {
    submenus: [
      { id: 'markers.editor', label: 'Markers' },
      { id: 'markers.explorer', label: 'Markers' },
    ],
    menus: {
      'editor/context': [{ submenu: 'markers.editor', when: 'resourceScheme != output', group: '1_modification@90' }],
      'explorer/context': [{ submenu: 'markers.explorer', group: '4_search@90' }],
    },
    colors: [
      {
        id: 'markers.bookmark',
        description: 'Colour of bookmarks.',
        defaults: { dark: '#3fc380', light: '#1a8a50', highContrast: '#5ee6a0', highContrastLight: '#0b6b3a' },
      },
      {
        id: 'markers.task',
        description: 'Colour of tasks.',
        defaults: { dark: '#4daafc', light: '#0068d1', highContrast: '#6fc3ff', highContrastLight: '#004a94' },
      },
    ],
  },
  command('toggleBookmark', 'Toggle Bookmark', {
    icon: 'bookmark',
    palette: HAS_CURSOR,
    menus: addMenus(1),
    keys: altKeys('k', 'editorTextFocus'),
  }),
  command('addBookmark', 'Add Labelled Bookmark…', {
    palette: HAS_CURSOR,
    menus: addMenus(2),
    keys: altKeys('shift+k', 'editorTextFocus'),
  }),
  command('addTask', 'Add Task…', {
    icon: 'add',
    palette: HAS_CURSOR,
    menus: { ...addMenus(5), 'view/title': { when: 'view == markers.tasks', group: 'navigation@0' } },
    keys: altKeys('shift+t', 'editorTextFocus'),
  }),
  command('addMarker', 'Add Marker…', { palette: HAS_CURSOR, menus: addMenus(6) }),
  command('exportMine', 'Export My Markers…', transfer(1)),
  command('importMine', 'Import My Markers…', transfer(2)),
  command('copyFromOtherCheckout', 'Copy My Markers from Another Checkout…', transfer(3)),
  command('showMarkersHere', 'Show Markers Here', {
    palette: HAS_CURSOR,
    menus: { 'markers.explorer': { group: '0_show@1' } },
  }),
  command('showMarkersEverywhere', 'Show Markers Everywhere', { palette: 'markers.isSelectionPicked' }),
];
