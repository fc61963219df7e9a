// A small notation for parts of `contributes`. Names are given without the prefix "markers.".

export const TREES = ['problems', 'tasks', 'bookmarks', 'all'];

/**
 * A command and every place where it shows.
 * `palette` is a `when` clause or false; `menus` maps a menu to `{ when, group }` or a list of them.
 */
export function command(name, title, { icon, category = 'Markers', shortTitle, palette, menus = {}, keys = [] } = {}) {
  const id = `markers.${name}`;
  const all = { ...menus, ...(palette !== undefined && { commandPalette: { when: String(palette) } }) };
  const itemsOf = (items) => [items].flat().map((item) => ({ command: id, ...item }));
  return {
    commands: [{ command: id, title, shortTitle, category, icon: icon && `$(${icon})` }],
    menus: Object.fromEntries(Object.entries(all).map(([menu, items]) => [menu, itemsOf(items)])),
    keybindings: itemsOf(keys),
  };
}

/** A text editor is active. `editorIsOpen` also holds for the Settings editor, or a picture. */
export const HAS_CURSOR = 'markers.hasCursor';

/** A marker on the lines of the cursors has a trait; see src/core/presentation/listings/menuTraits.ts. */
export const atCursor = (trait) => `markers.cursorTraits =~ /\\b${trait}\\b/`;

/** On a Mac, Cmd+K clears the Debug Console or the terminal. An extension's chord that starts with Cmd+K would override that. */
const CMD_K_CLEARS =
  'isMac && (focusedView == workbench.panel.repl.view || accessibleViewCurrentProviderId == terminal)';

/** Ctrl on Windows and Linux, Cmd on a Mac. */
export function key(combination, condition, args) {
  const when = combination.startsWith('ctrl+k ') ? `${condition} && !(${CMD_K_CLEARS})` : condition;
  const mac = combination.replaceAll('ctrl', 'cmd');
  return { key: combination, mac: mac === combination ? undefined : mac, when, args };
}

/**
 * Binds Ctrl+Alt with a key, and Ctrl+K followed by the same key. Windows reports AltGr as Ctrl+Alt, which would swallow
 * letters such as the Polish ł, so Ctrl+Alt is opt-in there. Menus show the last binding that applies.
 */
export function altKeys(last, when) {
  const isWanted = 'config.markers.ctrlAltKeys == on || config.markers.ctrlAltKeys == auto && !isWindows';
  return [key(`ctrl+k ${last}`, when), key(`ctrl+alt+${last}`, `${when} && (${isWanted})`)];
}

/** A key that works on the row that has the focus in any pane, or on the selection if that has several rows. */
export function paneKey(combination, mac) {
  const bind = (when, args) => ({ ...key(combination, `${when} && !inputFocus`, args), ...(mac && { mac }) });
  return [
    ...TREES.flatMap((pane) => [
      bind(`focusedView == markers.${pane} && listMultiSelection`, { pane }),
      // Arrow keys move a tree's focus but not its selection, and the API tells only the selection. VS Code swaps this
      // undocumented placeholder for the focused row; should it stop doing so, the selection is used.
      bind(`focusedView == markers.${pane} && !listMultiSelection`, [
        { $treeViewId: `markers.${pane}`, $focusedTreeItem: true },
        { pane },
      ]),
    ]),
    // VS Code cannot tell the table's rows from its search box, so the table says when they have the focus.
    bind('markers.table.rowsFocused', { pane: 'table' }),
  ];
}

/**
 * Context menu items, in the trees and the table, for the rows that have a trait; see src/core/presentation/listings/menuTraits.ts.
 * Groups have the trait `group`.
 */
export function rowMenus(trait, group, { inline } = {}) {
  const hasTrait = `=~ /\\b(${trait})\\b/`;
  const when = `view =~ /^markers\\./ && viewItem ${hasTrait}`;
  return {
    'view/item/context': [{ when, group }, ...(inline ? [{ when, group: `inline@${inline}` }] : [])],
    'webview/context': [{ when: `webviewId == markers.table && markerTraits ${hasTrait}`, group }],
  };
}

/** The Settings editor lists these first, in this order, and then the rest by name. */
const LEADING_SETTINGS = [
  'showHints',
  'gutterIcons',
  'hover',
  'ctrlAltKeys',
  'tasks.enabled',
  'tasks.tags',
  'tasks.checkboxes',
  'tasks.files',
];

export function setting(name, schema) {
  const order = LEADING_SETTINGS.indexOf(name) + 1 || undefined;
  return { configuration: { properties: { [`markers.${name}`]: { ...schema, order } } } };
}
