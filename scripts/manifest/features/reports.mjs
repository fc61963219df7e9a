import { command, rowMenus, setting } from '../notation.mjs';

const mayRun = 'workspaceFolderCount > 0 && isWorkspaceTrusted && !virtualWorkspace';
const inMenu = (group, when) => ({ palette: when, menus: { 'markers.reports': { when, group } } });
const inChecks = (order, when = mayRun) => inMenu(`checks@${order}`, when);
const inReports = (order, when = 'workspaceFolderCount > 0') => inMenu(`reports@${order}`, when);
const importReport = inReports(2, '!virtualWorkspace');
const prune = inReports(5);

export default [
  {
    submenus: [{ id: 'markers.reports', label: 'Checks and Reports' }],
    menus: { 'view/title': [{ submenu: 'markers.reports', when: 'view == markers.problems', group: '0_check@3' }] },
  },
  command('checkProject', 'Check Project', {
    icon: 'play',
    palette: 'workspaceFolderCount > 0',
    menus: { 'view/title': { when: 'view == markers.problems && workspaceFolderCount > 0', group: 'navigation@0' } },
  }),
  command('checks', 'Checks…', {
    palette: 'workspaceFolderCount > 0',
    menus: { 'view/title': { when: 'view == markers.problems && workspaceFolderCount > 0', group: '0_check@1' } },
  }),
  // The picker of the command Checks… offers these commands.
  command('chooseChecks', 'Choose Tools for Check Project…', { palette: false }),
  command('runCheck', 'Run Check…', { palette: false }),
  command('forgetChecks', 'Forget Findings of Checks', { palette: false }),
  command('keepChecksUpToDate', 'Keep Checks Up to Date', inChecks(2, `${mayRun} && !markers.keepsChecksUpToDate`)),
  command('stopKeepingChecksUpToDate', 'Stop Keeping Checks Up to Date', inChecks(2, 'markers.keepsChecksUpToDate')),
  command('saveChecks', 'Save Checks to markers.json', inChecks(3)),
  command('reviewChecks', 'Allow or Forbid Automatic Checks…', inChecks(4)),
  setting('checks.tools', {
    type: 'array',
    items: { type: 'object', required: ['id', 'command'] },
    default: [],
    scope: 'application',
    markdownDescription:
      'More tools for Check Project, in all your projects. Each has the keys of a check in markers.json, and runs where one of its `configs` is.',
  }),
  setting('checks.runAutomatically', {
    type: 'string',
    enum: ['ask', 'always', 'never'],
    enumDescriptions: [
      'Ask once for each workspace, and again when a command changes.',
      'Run them in every trusted workspace, without a question.',
      'Run only the checks that you start yourself.',
    ],
    default: 'ask',
    scope: 'application',
    description: 'Whether the checks in markers.json may start by themselves when you open a workspace or save a file.',
  }),
  command('importReport', 'Import Report…', {
    ...importReport,
    menus: {
      ...importReport.menus,
      'markers.explorer': { when: 'resourceExtname =~ /^\\.(sarif|json|xml|log|txt)$/i', group: '0_show@3' },
    },
  }),
  setting('reports.offerImport', {
    type: 'boolean',
    default: true,
    description: 'Offer to import a SARIF file when you open it.',
  }),
  command('removeReport', 'Remove Imported Report…', inReports(3, 'markers.hasImportedReports')),
  command('recordBaseline', 'Record Problems as Baseline', inReports(4)),
  command('pruneBaseline', 'Prune Baseline', {
    ...prune,
    icon: 'clear-all',
    menus: {
      ...prune.menus,
      'view/item/context': { when: 'viewItem == note:markers.pruneBaseline', group: 'inline' },
    },
  }),
  command('locateFile', 'Locate File…', { palette: false, menus: rowMenus('unresolved', '0_open@3') }),
];
