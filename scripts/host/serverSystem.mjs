// The system that the embedded VS Code runs on. The test process and the browser are on Linux either way.
import { tmpdir } from 'node:os';
import { hostName, installedServer } from '../install/vscode.mjs';
import * as server from './server.mjs';
import * as windowsServer from './windowsServer.mjs';
import { toWindows, windowsTemp } from './wine.mjs';

const native = {
  ...server,
  installedServer,
  temp: tmpdir,
  /** A path of this process, as VS Code spells it. */
  pathOf: (path) => path,
  uriPathOf: (path) => path,
};

const windows = {
  ...windowsServer,
  temp: windowsTemp,
  pathOf: toWindows,
  uriPathOf: (path) =>
    toWindows(path)
      .replace(/^./, (drive) => `/${drive.toLowerCase()}`)
      .replaceAll('\\', '/'),
  /** The workbench takes its keys and line endings from this. */
  userAgent:
    'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/147.0.0.0 Safari/537.36',
};

export const system = () => (hostName() === 'windows' ? windows : native);
