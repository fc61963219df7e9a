import { command } from '../notation.mjs';

const category = 'Markers (Table)';
const inTitle = (group, when = 'true') => ({ 'view/title': { when: `view == markers.table && ${when}`, group } });
const inHeader = (group, when) => ({ 'webview/context': { when: `webviewId == markers.table && ${when}`, group } });

const onColumn = (name, title, group) =>
  command(`table.${name}`, title, { category, palette: false, menus: inHeader(group, 'column') });

const onColumns = (name, title, order) =>
  command(`table.${name}`, title, {
    category,
    palette: 'view.markers.table.visible',
    menus: { ...inHeader(`3_columns@${order}`, 'inHeader'), ...inTitle(`2_columns@${order}`) },
  });

const onGroups = (name, title, group, icon) =>
  command(`table.${name}`, title, {
    category,
    icon,
    palette: 'view.markers.table.visible && markers.table.grouped',
    menus: inTitle(group, 'markers.table.grouped'),
  });

export default [
  {
    viewsContainers: { panel: [{ id: 'markersTable', title: 'Marker Table', icon: 'media/markers.svg' }] },
    views: { markersTable: [{ type: 'webview', id: 'markers.table', name: 'Marker Table', icon: '$(table)' }] },
  },
  command('showTable', 'Show Table', {
    icon: 'table',
    menus: { 'view/title': { when: 'view =~ /^markers\\./ && view != markers.table', group: '9_configure@0' } },
  }),
  onColumn('hideColumn', 'Hide Column', '1_column@1'),
  onColumn('moveColumnLeft', 'Move Column Left', '1_column@2'),
  onColumn('moveColumnRight', 'Move Column Right', '1_column@3'),
  onColumns('chooseColumns', 'Choose Columns…', 1),
  onColumns('resetColumns', 'Reset Columns', 2),
  onGroups('collapseAll', 'Collapse All', 'navigation@20', 'collapse-all'),
  onGroups('expandAll', 'Expand All', '1_arrange@20', 'expand-all'),
];
