// VS Code's server as a Windows process under Wine. The window is the Linux browser. server.mjs is its counterpart.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withDeadline } from '../cleanUpAtExit.mjs';
import { installOnce } from '../install/cache.mjs';
import { installServer, versions, WINDOWS_PACKAGES } from '../install/vscode.mjs';
import { relayChanges } from './changeRelay.mjs';
import { whenListening } from './server.mjs';
import { installedWine, startWindowsNode, toWindows, windowsTemp } from './wine.mjs';

const VSCODE = 'node_modules/code-server/lib/vscode';

export function installedServer() {
  installedWine();
  const folder = installOnce(`code-server-${versions().server}-wine`, (staging) => {
    installServer(staging, WINDOWS_PACKAGES);
    // A stub for a native module that is not built. Without it, the server dies at the first request.
    writeFileSync(
      join(staging, VSCODE, 'node_modules/@vscode/windows-registry/dist/index.js'),
      'exports.GetStringRegKey = exports.GetDWORDRegKey = () => undefined;\n',
    );
    const watcher = join(staging, VSCODE, 'node_modules/@parcel/watcher-win32-x64');
    copyFileSync(new URL('wine/watcher.cjs', import.meta.url), join(watcher, 'index.js'));
    writeFileSync(join(watcher, 'package.json'), '{}\n');
  });
  return join(folder, VSCODE, 'out/server-main.js');
}

function start(profile, args, env) {
  const folders = { 'server-data': profile.path, 'user-data': profile.userData, extensions: profile.extensions };
  return startWindowsNode(
    [
      toWindows(installedServer()),
      '--accept-server-license-terms',
      ...Object.entries(folders).map(([name, path]) => `--${name}-dir=${toWindows(path)}`),
      ...args,
    ],
    { cwd: windowsTemp(), env: { EXTENSIONS_GALLERY: '{}', ...env } },
  );
}

export async function installExtensions(profile, vsixFiles) {
  const installer = start(
    profile,
    vsixFiles.map((file) => `--install-extension=${toWindows(file)}`),
  );
  const [code] = await withDeadline(installer.exited, 180_000, 'the extensions to be installed');
  if (code !== 0) throw new Error(`The extensions were not installed:\n${installer.log()}`);
}

/** Takes a free port. Anyone on this machine can connect: for test runs only. */
export async function startServer(profile, { trusted = true, env } = {}) {
  const options = [
    '--host=127.0.0.1',
    '--port=0',
    '--auth=none',
    '--without-connection-token',
    '--telemetry-level=off',
    '--disable-update-check',
    ...(trusted ? ['--disable-workspace-trust'] : []),
  ];
  const changes = await relayChanges(profile.path);
  const server = start(profile, options, { ...env, MARKERS_TEST_CHANGES: String(changes.port) });
  return whenListening({ ...server, exited: server.exited.finally(changes.close) }, /listening on (\d+)/);
}
