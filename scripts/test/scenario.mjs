// Turns a scenario (see docs/development.md) into a profile and a workspace on disk.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createProfile } from '../host/profile.mjs';
import { system } from '../host/serverSystem.mjs';
import { installedLanguageServers, installedLinters } from '../install/npmTools.mjs';
import { availablePrograms } from '../install/programs.mjs';
import { hasEmbeddedHost, hostName } from '../install/vscode.mjs';
import { packageFolder } from '../packaging/vsix.mjs';
import { root, vsix } from '../project.mjs';
import { listenForDrivers } from './driverConnection.mjs';

export const driverSource = join(root, 'scripts/test/driver');
export const driverFolderName = 'marker-workbench.driver-1.0.0';
export const serversSource = join(root, 'scripts/test/servers');

/** Installs the language servers as far as it can. Returns the npm packages' folder, and the other programs' paths. */
export function installServers() {
  const programs = hostName() === 'windows' ? {} : availablePrograms('clang-tidy', 'clangd', 'ruff', 'shellcheck');
  return { modules: installedLanguageServers(), programs };
}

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
  const { modules, programs } = servers ? installServers() : {};
  const hasLinters = linters && hasEmbeddedHost && hostName() !== 'windows';
  // An installation from inside the extension host would block it.
  if (hasLinters) availablePrograms('go');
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
  // Copy these before installing any VSIX: VS Code adopts unknown folders only while it has no extensions.json.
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
      MARKERS_TEST_SERVERS: modules && pathOf(modules),
      MARKERS_TEST_PROGRAMS: JSON.stringify(programs),
      MARKERS_TEST_LINTERS: hasLinters ? installedLinters() : undefined,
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
