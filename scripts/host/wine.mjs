// A Windows Node under Wine, installed on first use.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { atExit, temporaryFolder } from '../cleanUpAtExit.mjs';
import { cache, installOnce, unpackedPackage } from '../install/cache.mjs';
import { requireProgram } from '../install/programs.mjs';
import { installedNode } from '../install/vscode.mjs';

const PREFIX = 'wine-8';

const workaroundFile = (name) => fileURLToPath(new URL(`wine/${name}`, import.meta.url));
const driveC = () => join(realpathSync(cache), PREFIX, 'drive_c');

/** The name that Windows programs know a path by. Z: is the root of the file system. */
export function toWindows(path) {
  const withDrive = path.startsWith(`${driveC()}/`) ? `C:${path.slice(driveC().length)}` : `Z:${path}`;
  return withDrive.replaceAll('/', '\\');
}

/** Where temporary folders go, so that the tests' files and the project are on different drives. */
export const windowsTemp = () => join(driveC(), 'tmp');

const environmentOf = (prefix) => ({
  HOME: process.env.HOME,
  CI: process.env.CI,
  // Wine takes the encoding of file names from LANG.
  LANG: 'C.UTF-8',
  WINEPREFIX: prefix,
  WINEDEBUG: '-all',
  // No offers to download Mono and Gecko, and no entries in the desktop's menus.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
});

export function installedWine() {
  const esbuild = createRequire(import.meta.url)('esbuild/package.json').version;
  return {
    wine: requireProgram('wine'),
    prefix: installOnce(PREFIX, createPrefix),
    node: installedNode(),
    esbuild: join(unpackedPackage('@esbuild/win32-x64', esbuild), 'esbuild.exe'),
  };
}

function createPrefix(prefix) {
  const [wine, wineServer, ld] = ['wine', 'wineserver', 'ld'].map(requireProgram);
  const options = { env: environmentOf(prefix), stdio: 'ignore' };
  execFileSync(wine, ['wineboot', '--init'], options);
  // The default is Windows 7, which Node refuses.
  execFileSync(wine, ['winecfg', '-v', 'win10'], options);
  execFileSync(wineServer, ['--wait'], options);
  const library = join(prefix, 'drive_c/windows/system32/bcryptprimitives.dll');
  execFileSync(ld, ['-m', 'i386pep', '--shared', '--entry=0', '-o', library, workaroundFile('bcryptprimitives.def')]);
  mkdirSync(join(prefix, 'drive_c/tmp'));
}

/**
 * Linux puts the heap of about one process in 5,000 where Wine needs Windows' shared data, and that process cannot start.
 * A container may forbid turning that off.
 */
function withFixedAddresses() {
  const prefix = ['setarch', '--addr-no-randomize'];
  return spawnSync(prefix[0], [prefix[1], 'true']).status === 0 ? prefix : [];
}

/** Starts the Windows Node. It cannot write to a Unix pipe, so its output goes to a file, which `log` reads. */
export function startWindowsNode(args, { cwd, env }) {
  const { wine, prefix, node, esbuild } = installedWine();
  const folder = temporaryFolder();
  const file = join(folder.path, 'output.log');
  const output = openSync(file, 'a');
  const [program, ...rest] = [...withFixedAddresses(), wine, toWindows(node), ...args];
  const child = spawn(program, rest, {
    cwd,
    stdio: ['ignore', output, output],
    env: {
      ...environmentOf(prefix),
      WINEPATH: toWindows(dirname(node)),
      ESBUILD_BINARY_PATH: toWindows(esbuild),
      NODE_COMPILE_CACHE: 'C:\\compiled',
      NODE_OPTIONS: `--require ${JSON.stringify(toWindows(workaroundFile('caseRename.cjs')))}`,
      MARKERS_TEST_HOST: 'windows',
      ...env,
    },
  });
  closeSync(output);
  // Node puts its children in a job object, so they end with it.
  const kill = atExit(() => child.kill('SIGKILL'));
  return { exited: once(child, 'exit'), kill, log: () => readFileSync(file, 'utf8').slice(-20_000) };
}
