import { atCursor, command, paneKey, rowMenus, setting } from '../notation.mjs';

const inPreview = (order) => ({
  palette: 'markers.isPreviewing',
  menus: {
    'editor/title': { when: 'markers.isPreviewing && activeEditor == multiDiffEditor', group: `navigation@${order}` },
  },
});

export default [
  command('quickFix', 'Quick Fix…', {
    icon: 'lightbulb',
    palette: false,
    menus: rowMenus('fixable', '1_fix@1', { inline: 1 }),
    keys: paneKey('ctrl+.'),
  }),
  command('fixAll', 'Fix All Like This…', {
    icon: 'check-all',
    palette: atCursor('fixable'),
    menus: rowMenus('fixable', '1_fix@2', { inline: 2 }),
  }),
  command('cleanUp', 'Clean Up…', {
    palette: 'workspaceFolderCount > 0',
    menus: { ...rowMenus('fixable', '1_fix@3'), 'markers.explorer': { group: '0_show@2' } },
  }),
  command('cleanUpProject', 'Clean Up…', {
    icon: 'wand',
    palette: false,
    menus: { 'view/title': { when: 'view == markers.problems && workspaceFolderCount > 0', group: 'navigation@0' } },
  }),
  command('undoFix', 'Undo Last Fix', { icon: 'discard', palette: 'markers.canUndoFix' }),
  command('acceptPreview', 'Apply the Previewed Fixes', { icon: 'check', ...inPreview(-2) }),
  command('discardPreview', 'Discard the Previewed Fixes', { icon: 'discard', ...inPreview(-1) }),
  // The picker of the command Checks… offers these commands.
  command('checkFiles', 'Check Files for Problems', {
    palette: false,
    menus: { 'markers.explorer': { group: '0_show@2' } },
  }),
  command('forgetCheckedFiles', 'Forget Problems of Checked Files', { palette: false }),
  setting('fixes.timeout', {
    type: 'number',
    default: 10,
    minimum: 1,
    description:
      'How many seconds another extension may stay silent when asked for a fix, before its problems are skipped.',
  }),
  setting('checkFiles.quietTime', {
    type: 'number',
    default: 1000,
    minimum: 100,
    description:
      'Files count as checked once their problems have not changed for this many milliseconds. Raise it for a slow language server.',
  }),
];
