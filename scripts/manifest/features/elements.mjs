import { command, HAS_CURSOR, rowMenus } from '../notation.mjs';

export default [
  command('revealElement', 'Reveal Element', { palette: false, menus: rowMenus('inText', '0_open@1') }),
  command('bookmarkSymbol', 'Bookmark Symbol', {
    palette: `${HAS_CURSOR} && editorHasDocumentSymbolProvider`,
    menus: { 'markers.editor': { when: 'editorHasDocumentSymbolProvider', group: '1_add@4' } },
  }),
];
