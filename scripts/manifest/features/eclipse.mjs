import { command } from '../notation.mjs';

export default [
  command('convertPluginXml', 'Convert plugin.xml to markers.json', {
    palette: 'workspaceFolderCount > 0',
    menus: { 'explorer/context': { when: 'resourceFilename =~ /^(plugin|fragment)\\.xml$/', group: '4_search@91' } },
  }),
  command('showNotCarriedOver', 'Show What Was Not Carried Over from plugin.xml', {
    palette: 'markers.hasPlugins',
  }),
];
