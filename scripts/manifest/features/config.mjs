import { command } from '../notation.mjs';

export default [
  {
    jsonValidation: [
      { fileMatch: 'markers.json', url: './dist/markers.schema.json' },
      { fileMatch: 'package.json', url: './dist/package.schema.json' },
    ],
  },
  command('openConfiguration', 'Create or Open markers.json', {
    palette: 'workspaceFolderCount > 0',
    menus: {
      'view/title': {
        when: 'view =~ /^markers\\./ && view != markers.bookmarks && workspaceFolderCount > 0',
        group: '9_configure@1',
      },
    },
  }),
  command('showLog', 'Show Log'),
  command('reloadConfiguration', 'Reload markers.json', { palette: 'workspaceFolderCount > 0' }),
];
