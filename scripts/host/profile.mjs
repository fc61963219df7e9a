import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../cleanUpAtExit.mjs';

/** No network, welcome page or tips. Use no deprecated value: VS Code would migrate it, and rewrite the file during a test. */
const quietSettings = {
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': 'off',
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.openRepositoryInParentFolders': 'never',
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'telemetry.telemetryLevel': 'off',
  'typescript.disableAutomaticTypeAcquisition': true,
  'update.mode': 'none',
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

/** A throw-away VS Code profile. `args` select it on the command line of desktop VS Code and of code-server. */
export function createProfile(settings = {}, parent = undefined) {
  const { path, remove } = temporaryFolder(parent);
  const extensions = join(path, 'extensions');
  const userData = join(path, 'data');
  mkdirSync(extensions);
  mkdirSync(join(userData, 'User'), { recursive: true });
  writeFileSync(join(userData, 'User/settings.json'), JSON.stringify({ ...quietSettings, ...settings }, null, 2));
  return { path, extensions, userData, args: ['--user-data-dir', userData, '--extensions-dir', extensions], remove };
}
