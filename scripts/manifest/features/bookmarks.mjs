// Toggle Bookmark and Add Labelled Bookmark are in editing.mjs, with the other commands that add a marker.
import { altKeys, atCursor, command, HAS_CURSOR, key, paneKey, rowMenus, setting } from '../notation.mjs';

const any = 'markers.hasBookmarks';
const inFolder = 'workspaceFolderCount > 0';
const anyAndEditor = `${any} && ${HAS_CURSOR}`;
const inTitle = (group, when = 'true') => ({ 'view/title': { when: `view == markers.bookmarks && ${when}`, group } });
const inEditor = (order) => ({ 'markers.editor': { when: any, group: `3_bookmarks@${order}` } });

// Ctrl+digit focuses an editor group, and Ctrl+Alt+digit types a bracket on many keyboards.
const digitKeys = (modifier, when) =>
  Array.from({ length: 10 }, (_, digit) => key(`ctrl+k ${modifier}${digit}`, when, digit));

// Only the Bookmarks tree can be arranged.
const IN_TREE = 'markers.bookmarks';
const mover = (direction, order) =>
  command(`moveBookmarks${direction}`, `Move Bookmark ${direction}`, {
    palette: false,
    menus: {
      'view/item/context': { when: `view == ${IN_TREE} && viewItem =~ /\\blistable\\b/`, group: `2_edit@${order}` },
    },
    keys: paneKey(`alt+${direction.toLowerCase()}`).filter(({ when }) => when.includes(IN_TREE)),
  });

export default [
  command('nextBookmark', 'Go to Next Bookmark', {
    palette: any,
    menus: inEditor(1),
    // On a Mac this is also Find in Selection, and Toggle Context Lines in a search editor.
    keys: altKeys('l', `${any} && !terminalFocus && !(isMac && (findWidgetVisible || inSearchEditor))`),
  }),
  command('previousBookmark', 'Go to Previous Bookmark', {
    palette: any,
    menus: inEditor(2),
    keys: altKeys('j', `${any} && !terminalFocus`),
  }),
  command('goToBookmark', 'Go to Bookmark…', {
    palette: any,
    menus: inEditor(3),
    keys: key('ctrl+k b', '!terminalFocus'),
  }),
  command('selectBookmarkedLines', 'Select Bookmarked Lines', { palette: anyAndEditor, menus: inEditor(4) }),
  command('toggleNumberedBookmark', 'Toggle Numbered Bookmark…', {
    palette: HAS_CURSOR,
    menus: { 'markers.editor': { group: '1_add@3' } },
    // The menu shows the last key, which must be the one that asks for the number.
    keys: [...digitKeys('shift+', 'editorTextFocus'), key('ctrl+k shift+b', 'editorTextFocus')],
  }),
  command('goToNumberedBookmark', 'Go to Numbered Bookmark…', {
    palette: false,
    keys: digitKeys('', '!terminalFocus'),
  }),
  command('chooseBookmarkList', 'Choose Bookmark List…', { menus: inTitle('5_bookmarks@1') }),
  command('renameBookmarkList', 'Rename Bookmark List…', { palette: false, menus: inTitle('5_bookmarks@2', any) }),
  command('moveBookmarksToList', 'Move Bookmark to List…', {
    palette: atCursor('listable'),
    menus: rowMenus('listable', '2_edit@5'),
  }),
  mover('Up', 6),
  mover('Down', 7),
  command('showBookmarksInMyOrder', 'Show Bookmarks in My Order', { palette: any, menus: inTitle('5_arrange@1', any) }),
  command('showBookmarksByFile', 'Show Bookmarks by File', { palette: any, menus: inTitle('5_arrange@2', any) }),
  command('editBookmarkNote', 'Edit Bookmark Note', {
    palette: atCursor('listable'),
    menus: { ...rowMenus('listable', '2_edit@2'), ...inEditor(0) },
  }),
  command('importBookmarks', 'Import from the Bookmarks Extension', {
    palette: inFolder,
    menus: inTitle('5_bookmarks@3', inFolder),
  }),
  command('importBookmarksFromFile', 'Import Bookmarks from File…', {
    palette: false,
    menus: inTitle('5_bookmarks@4'),
  }),
  command('dismissBookmarksImport', 'Dismiss', { palette: false }),
  command('clearBookmarksInFile', 'Clear Bookmarks in File', { palette: anyAndEditor, menus: inEditor(5) }),
  command('clearBookmarks', 'Clear All Bookmarks', { palette: any, menus: inTitle('5_bookmarks@5', any) }),
  setting('ctrlAltKeys', {
    type: 'string',
    enum: ['auto', 'on', 'off'],
    enumDescriptions: [
      'On, except on Windows, where they would take characters that some keyboards type with AltGr.',
      'On everywhere.',
      'Off everywhere.',
    ],
    default: 'auto',
    scope: 'application',
    markdownDescription:
      'Use `Ctrl+Alt` keys for bookmarks and tasks, such as `Ctrl+Alt+K`. Their chords, such as `Ctrl+K K`, always work.',
  }),
];
