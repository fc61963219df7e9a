// Finds the programs that tests need and npm lacks, and installs them from Debian or conda-forge where it can.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { cache, installOnce } from './cache.mjs';

const BROWSERS = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/**
 * `names` are tried in order on the PATH, and default to the key. A program counts if it succeeds with the argument
 * `probe`, by default --version. `debian`, `conda` or `rustup` says where it comes from.
 */
const PROGRAMS = {
  cargo: { rustup: 'default stable' },
  'cargo-clippy': { rustup: 'component add clippy' },
  chromium: { names: BROWSERS, debian: 'chromium-headless-shell' },
  'clang-tidy': { names: ['clang-tidy-16', 'clang-tidy'], debian: 'clang-tidy-16' },
  clangd: { names: ['clangd-16', 'clangd'], debian: 'clangd-16' },
  flake8: { debian: 'flake8' },
  gcc: { debian: 'gcc' },
  go: { probe: 'version', debian: 'golang-go' },
  // One test needs a toolchain that hands over to a newer one. Debian's is too old for that.
  'go1.25.10': { names: [], conda: { name: 'go-nocgo', version: '1.25.10', path: 'go/bin/go' } },
  'go1.26.3': { names: [], conda: { name: 'go-nocgo', version: '1.26.3', path: 'go/bin/go' } },
  javac: { debian: 'default-jdk-headless' },
  ld: { debian: 'binutils' },
  mypy: { debian: 'mypy' },
  pylint: { debian: 'pylint' },
  rg: { debian: 'ripgrep' },
  ruff: { conda: { name: 'ruff', version: '0.16.9', path: 'bin/ruff', options: ['--no-deps'] } },
  rustfmt: { rustup: 'component add rustfmt' },
  shellcheck: { debian: 'shellcheck' },
  wine: { names: ['/usr/lib/wine/wine64', 'wine64', 'wine'], debian: 'wine64' },
  wineserver: { names: ['/usr/lib/wine/wineserver', 'wineserver'], debian: 'wine64' },
  yamllint: { debian: 'yamllint' },
};

/** The path of each program that has been looked for, or the error that says why it is missing. */
const results = new Map();

/**
 * Returns the program's path. If it is missing and cannot be installed, throws an error with an `installCommand`. The
 * test runner reports that error as a skip, or with CI=true as a failure.
 */
export function requireProgram(name) {
  const result = lookUp(name);
  if (result instanceof Error) throw result;
  return result;
}

/** Returns the paths of the programs that are there or can be installed, by name. */
export function availablePrograms(...names) {
  return Object.fromEntries(names.map((name) => [name, lookUp(name)]).filter(([, path]) => !(path instanceof Error)));
}

function lookUp(name) {
  if (!results.has(name)) results.set(name, findOrInstall(name));
  return results.get(name);
}

function findOrInstall(name) {
  const { names = [name], probe, debian, conda, rustup } = PROGRAMS[name];
  const find = () => findOnPath(names, probe);
  const missing = (why, installCommand) =>
    Object.assign(new Error(`${name} is not installed, and ${why}`), { installCommand });

  if (conda) {
    // The tests' expectations are those of the pinned version, so it goes before the PATH.
    const command = ['micromamba', ...condaArguments(conda, join(cache, condaEntry(conda)))].join(' ');
    return installedFromConda(conda) ?? find() ?? missing('neither is micromamba', command);
  }
  const found = find();
  if (found) return found;
  if (rustup) return missing('Debian’s is too old (see https://rustup.rs)', `rustup ${rustup}`);
  const obstacle = installFromDebian(debian);
  return find() ?? missing(obstacle ?? 'its package did not put it on the PATH', `sudo apt-get install ${debian}`);
}

const succeeds = ([program, ...args], stdio = 'ignore') => spawnSync(program, args, { stdio }).status === 0;

function findOnPath(names, probe = '--version') {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => resolve(folder, name)))
    .find((path) => succeeds([path, probe]));
}

/** Never asks for a password. Returns the reason if the package could not be installed. */
function installFromDebian(name) {
  if (!findOnPath(['apt-get'])) return 'there is no apt-get';
  const sudo = process.getuid() === 0 ? [] : ['sudo', '-n'];
  if (sudo.length > 0 && !succeeds([...sudo, 'true'])) return 'installing takes root, or sudo with no password';

  console.log(`Installing ${name} with apt-get (once)…`);
  // Another job may be installing too. `install` waits for its lock, but `update` fails, so its status is ignored.
  const aptGet = [...sudo, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'];
  succeeds([...aptGet, 'update'], 'inherit');
  return succeeds([...aptGet, 'install', '--no-install-recommends', name], 'inherit') ? undefined : 'apt-get failed';
}

const condaEntry = ({ name, version }) => `conda-${name}-${version}`;

function condaArguments({ name, version, options = [] }, folder) {
  const channel = ['--override-channels', '--channel=conda-forge'];
  return [
    'create',
    '--yes',
    '--quiet',
    `--prefix=${join(folder, 'env')}`,
    ...channel,
    ...options,
    `${name}=${version}`,
  ];
}

/** Returns the file `path` of a conda-forge package, or undefined if it is not in the cache and micromamba is missing. */
export function installedFromConda(conda) {
  if (!existsSync(join(cache, condaEntry(conda))) && !findOnPath(['micromamba'])) return undefined;
  const folder = installOnce(condaEntry(conda), (staging) =>
    execFileSync('micromamba', condaArguments(conda, staging), { stdio: 'inherit' }),
  );
  return join(folder, 'env', conda.path);
}
