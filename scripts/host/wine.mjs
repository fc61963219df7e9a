// A Windows Node under Debian's Wine, installed on first use.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { atExit, temporaryFolder } from '../lifetime.mjs';
import { cache, installedNode, installOnce, unpacked } from './cache.mjs';
import { canRun, installDebianPackages } from './debian.mjs';

const WINE = '/usr/lib/wine/wine64';
const WINE_SERVER = '/usr/lib/wine/wineserver';
const PREFIX = 'wine-8';

const besideThis = (name) => fileURLToPath(new URL(`wine/${name}`, import.meta.url));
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
  // Wine takes the encoding of file names from it.
  LANG: 'C.UTF-8',
  WINEPREFIX: prefix,
  WINEDEBUG: '-all',
  // No offers to download Mono and Gecko, and no entries in the desktop's menus.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
});

export function installedWine() {
  installDebianPackages([...(existsSync(WINE) ? [] : ['wine64']), ...(canRun('ld') ? [] : ['binutils'])]);
  const esbuild = createRequire(import.meta.url)('esbuild/package.json').version;
  return {
    prefix: installOnce(PREFIX, createPrefix),
    node: installedNode(),
    esbuild: join(unpacked('@esbuild/win32-x64', esbuild), 'esbuild.exe'),
  };
}

function createPrefix(prefix) {
  const options = { env: environmentOf(prefix), stdio: 'ignore' };
  execFileSync(WINE, ['wineboot', '--init'], options);
  // The default is Windows 7, which Node refuses.
  execFileSync(WINE, ['winecfg', '-v', 'win10'], options);
  execFileSync(WINE_SERVER, ['--wait'], options);
  const library = join(prefix, 'drive_c/windows/system32/bcryptprimitives.dll');
  execFileSync('ld', ['-m', 'i386pep', '--shared', '--entry=0', '-o', library, besideThis('bcryptprimitives.def')]);
  mkdirSync(join(prefix, 'drive_c/tmp'));
}

/** Starts the Windows Node. It cannot write to a Unix pipe, so its output goes to a file, which `log` reads. */
export function startWindowsNode(args, { cwd, env }) {
  const { prefix, node, esbuild } = installedWine();
  const folder = temporaryFolder();
  const file = join(folder.path, 'output.log');
  const output = openSync(file, 'a');
  const child = spawn(WINE, [toWindows(node), ...args], {
    cwd,
    stdio: ['ignore', output, output],
    env: {
      ...environmentOf(prefix),
      WINEPATH: toWindows(dirname(node)),
      ESBUILD_BINARY_PATH: toWindows(esbuild),
      NODE_COMPILE_CACHE: 'C:\\compiled',
      NODE_OPTIONS: `--require ${JSON.stringify(toWindows(besideThis('caseRename.cjs')))}`,
      MARKERS_TEST_HOST: 'windows',
      ...env,
    },
  });
  closeSync(output);
  // Node puts its children in a job object, so they end with it.
  const kill = atExit(() => child.kill('SIGKILL'));
  return { exited: once(child, 'exit'), kill, log: () => readFileSync(file, 'utf8').slice(-20_000) };
}
