import { command, setting } from '../notation.mjs';

const inFolder = 'workspaceFolderCount > 0';

export default [
  command('rebuild', 'Rescan Tasks and Rule Matches', {
    icon: 'refresh',
    palette: inFolder,
    menus: { 'view/title': { when: `view == markers.tasks && ${inFolder}`, group: '0_scan@1' } },
  }),
  command('clean', 'Clear Scanned Tasks and Rule Matches', { palette: inFolder }),
  command('showSkipped', 'Show Skipped Files', { palette: inFolder }),
  command('cancelJobs', 'Cancel Running Jobs', { palette: 'markers.hasJobs' }),
  setting('build.exclude', {
    type: 'object',
    default: {},
    additionalProperties: { type: 'boolean' },
    scope: 'resource',
    markdownDescription:
      'Globs of files and folders not to scan, on top of `#files.exclude#`, `#search.exclude#` and `.gitignore`. Set a glob of those two settings to `false` to scan it after all. `.git` and `node_modules` are never scanned.',
  }),
  setting('build.excludeSubmodules', {
    type: 'boolean',
    default: false,
    scope: 'resource',
    description: 'Do not scan the git submodules and worktrees inside a workspace folder.',
  }),
  setting('build.maxFileSize', {
    type: 'number',
    default: 10,
    exclusiveMinimum: 0,
    maximum: 50,
    scope: 'resource',
    description: 'Files larger than this many megabytes are not scanned. Markers: Show Skipped Files lists them.',
  }),
];
