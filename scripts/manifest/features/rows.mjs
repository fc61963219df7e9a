// Commands on a marker's row in a tree or the table. From the palette, they act on the markers at the cursor.
import { atCursor, command, HAS_CURSOR, paneKey, rowMenus } from '../notation.mjs';

const inTrees = (trait, group) => rowMenus(trait, group)['view/item/context'];
const onPlace = (order) => ({ 'view/item/context': inTrees('place', `4_place@${order}`) });
/** Adds a button to the rows that have a trait. */
const withButton = (menus, trait, order) => ({
  ...menus,
  'view/item/context': [...menus['view/item/context'], ...inTrees(trait, `inline@${order}`)],
});

export default [
  command('goTo', 'Go to Marker', { palette: false, menus: rowMenus('marker', '0_open@1') }),
  command('goToRelated', 'Go to Related Location…', { palette: false, menus: rowMenus('related', '0_open@2') }),
  command('showRule', 'Show Rule Description', {
    icon: 'info',
    palette: atCursor('explained'),
    menus: rowMenus('explained', '0_open@3', { inline: 5 }),
  }),
  command('openHelp', 'Open Documentation', {
    icon: 'book',
    palette: false,
    menus: withButton(rowMenus('documented', '0_open@3'), 'ruleHelp', 4),
  }),
  command('hidePlace', 'Hide', { icon: 'eye-closed', palette: false, menus: onPlace(1) }),
  command('showOnlyPlace', 'Show Only This', { palette: false, menus: onPlace(2) }),
  command('suppress', 'Suppress…', {
    icon: 'bell-slash',
    palette: atCursor('suppressible'),
    menus: withButton(rowMenus('suppressible', '1_fix@5'), 'rule', 3),
  }),
  command('unsuppress', 'Stop Suppressing', {
    palette: atCursor('suppressed'),
    menus: rowMenus('suppressed', '1_fix@5'),
  }),
  command('editMessage', 'Edit Message…', {
    icon: 'edit',
    palette: atCursor('editable'),
    menus: rowMenus('editable', '2_edit@1', { inline: 2 }),
    keys: paneKey('f2'),
  }),
  command('toggleDone', 'Toggle Done', { palette: false, menus: rowMenus('tickable', '2_edit@2') }),
  command('setPriority', 'Set Priority…', { palette: false, menus: rowMenus('editable', '2_edit@3') }),
  command('editAttributes', 'Edit Attributes…', {
    palette: atCursor('editable'),
    menus: rowMenus('editable', '2_edit@4'),
  }),
  command('reattach', 'Re-attach Unplaced Marker at Cursor', {
    icon: 'pin',
    palette: `${HAS_CURSOR} && markers.hasUnplaced`,
    menus: rowMenus('unplaced', '3_place@1', { inline: 1 }),
  }),
  command('moveToCursor', 'Move to Cursor', { palette: false, menus: rowMenus('movable', '3_place@1') }),
  command('share', 'Share with Team', { palette: atCursor('shareable'), menus: rowMenus('shareable', '3_place@2') }),
  command('unshare', 'Stop Sharing', { palette: atCursor('shared'), menus: rowMenus('shared', '3_place@2') }),
  command('copy', 'Copy', { palette: false, menus: rowMenus('marker|group', '5_copy@1'), keys: paneKey('ctrl+c') }),
  command('copyMessage', 'Copy Message', { palette: false, menus: rowMenus('marker', '5_copy@2') }),
  command('delete', 'Delete', {
    icon: 'trash',
    palette: false,
    menus: rowMenus('deletable', '7_delete@1', { inline: 3 }),
    keys: paneKey('delete', 'cmd+backspace'),
  }),
  command('undoDelete', 'Undo Delete', {
    palette: 'markers.canUndoDelete',
    menus: { 'view/title': { when: 'view =~ /^markers\\./ && markers.canUndoDelete', group: '7_undo@1' } },
    keys: paneKey('ctrl+z'),
  }),
];
