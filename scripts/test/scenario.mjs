// Turns a scenario (see docs/development.md) into a profile and a workspace on disk.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import {
  hasEmbeddedHost,
  hostName,
  installedLanguageServers,
  installedLinters,
  installedRuff,
} from '../host/cache.mjs';
import { createProfile } from '../host/profile.mjs';
import { system } from '../host/systems.mjs';
import { root, vsix } from '../project.mjs';
import { packageFolder } from '../vsix.mjs';
import { listenForDrivers } from './remote.mjs';

export const driverSource = join(root, 'scripts/test/driver');
export const driverFolderName = 'marker-workbench.driver-1.0.0';
export const serversSource = join(root, 'scripts/test/servers');

export async function prepareScenario({
  folders,
  fixture,
  files = {},
  settings,
  trusted = true,
  extensions = [],
  servers = false,
  linters = false,
}) {
  const { temp, pathOf } = system();
  const serverModules = servers ? installedLanguageServers() : undefined;
  const isLinux = hasEmbeddedHost && hostName() !== 'windows';
  const profile = createProfile(
    {
      'editor.cursorBlinking': 'solid',
      'editor.minimap.enabled': false,
      'security.workspace.trust.startupPrompt': 'never',
      'window.confirmBeforeClose': 'never',
      'workbench.reduceMotion': 'on',
      ...settings,
    },
    temp(),
  );
  // Before anything is installed: VS Code adopts the folders that it finds only while it has no list of its own.
  cpSync(driverSource, join(profile.extensions, driverFolderName), { recursive: true });
  if (servers) cpSync(serversSource, join(profile.extensions, 'marker-workbench.servers-1.0.0'), { recursive: true });

  const folder = join(profile.path, 'workspace');
  mkdirSync(folder);
  if (fixture) cpSync(resolve(root, fixture), folder, { recursive: true });
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }

  const vsixFiles = [vsix];
  for (const [index, extension] of extensions.entries()) {
    const path = resolve(root, extension);
    if (existsSync(join(path, 'build.mjs'))) execFileSync(process.execPath, ['build.mjs'], { cwd: path });
    vsixFiles.push(path.endsWith('.vsix') ? path : await packageFolder(path, join(profile.path, `${index}.vsix`)));
  }

  const drivers = await listenForDrivers(profile);
  return {
    profile,
    folder,
    opens: whatToOpen(folder, folders),
    trusted,
    vsixFiles,
    servers,
    drivers,
    env: {
      MARKERS_TEST_SOCKET: drivers.address,
      MARKERS_TEST_ROOT: pathOf(root),
      XDG_DATA_HOME: pathOf(profile.path),
      MARKERS_TEST_WORKSPACE: pathOf(folder),
      MARKERS_TEST_SERVERS: serverModules && pathOf(serverModules),
      MARKERS_TEST_RUFF: servers && isLinux ? installedRuff() : undefined,
      MARKERS_TEST_LINTERS: linters && isLinux ? installedLinters() : undefined,
    },
    remove() {
      drivers.close();
      profile.remove();
    },
  };
}

function whatToOpen(folder, roots) {
  if (!roots) return { folder };
  if (roots.length === 0) return {};
  const paths = roots.map((name) => join(folder, name));
  for (const path of paths) mkdirSync(path, { recursive: true });
  const workspace = join(dirname(folder), 'test.code-workspace');
  writeFileSync(workspace, JSON.stringify({ folders: paths.map((path) => ({ path: system().pathOf(path) })) }));
  return { workspace };
}
