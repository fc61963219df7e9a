// Where Python's package managers keep their environments, from their files alone: detection runs no program.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import { splitLines } from '../../core/model/text/lines';
import { CONDA_FILES, condaNameOf } from '../../core/sources/tools/detection/installAdvice';
import { settingsOf, stringsOf } from '../../core/sources/tools/detection/toolSettings';
import { attempt } from '../../core/unknownValues';
import { foldersFrom, isInFolder } from '../paths';
import { readToolConfig } from './readToolConfig';

export const ENVIRONMENT_SIGNS = ['pyvenv.cfg', 'conda-meta'];
const ENVIRONMENT_NAMES = ['.venv', 'venv', 'env', '.env', '.conda', '.pixi/envs/default'];
const CONDA_INSTALLS = 'miniforge3 mambaforge miniconda3 miniconda anaconda3 micromamba conda'.split(' ');
const isWindows = process.platform === 'win32';
const { env } = process;

/** In order: a package's own, the chosen one, the project's own, those that a manager keeps, and the active one. */
export function environmentsOf(cwd: string, root: string, interpreter?: string): string[] {
  const folders = foldersFrom(cwd).filter((folder) => folder === cwd || isInFolder(folder, root));
  const keptIn = (at: string): string[] => [
    ...ENVIRONMENT_NAMES.map((name) => join(at, name)),
    ...inside(join(at, '.pixi/envs')),
  ];
  const found = [
    // The choice is made for the whole workspace folder, and a package's own environment is nearer.
    ...folders.slice(0, -1).flatMap(keptIn),
    ...stringsOf(environmentAround(interpreter)),
    ...folders.slice(-1).flatMap(keptIn),
    ...folders.flatMap((at) => [ofPoetry, ofPipenv, ofConda].flatMap((find) => attempt(() => find(at)) ?? [])),
  ];
  return [...new Set([...found.filter(isEnvironment), ...nonEmpty(env.VIRTUAL_ENV)])];
}

export function programFoldersOf(environment: string): string[] {
  const more = isWindows && existsSync(join(environment, 'conda-meta')) ? ['.', 'Library/bin'] : [];
  return [...more, 'bin', 'Scripts'].map((name) => join(environment, name));
}

/** The program folders of an interpreter outside any environment, such as the system's or pyenv's. */
export function looseFoldersOf(interpreter: string | undefined): string[] {
  if (interpreter === undefined || !existsSync(interpreter) || environmentAround(interpreter)) return [];
  const isFolder = attempt(() => statSync(interpreter).isDirectory());
  const folder = isFolder ? interpreter : dirname(interpreter);
  return isWindows ? [join(folder, 'Scripts'), folder] : [isFolder ? join(folder, 'bin') : folder];
}

/** What `python.defaultInterpreterPath` names. Undefined if it leaves the choice to PATH. */
export function interpreterInSetting(value: unknown, root: string): string | undefined {
  if (typeof value !== 'string' || /^(?:py(?:thon[\d.]*)?(?:\.exe)?)?$/i.test(value.trim())) return undefined;
  const path = value.trim().replaceAll('${workspaceFolder}', () => root);
  return path.includes('${') ? undefined : expandPath(root, path);
}

/** How Poetry begins the names of a project's environments. `-py3.12` or the like follows. */
export function poetryNameOf(project: string, realFolder: string): string {
  const name = project.toLowerCase().replace(/[-_.]+/g, '-');
  return `${name.replace(/[ $`!*@"\\\r\n\t]/g, '_').slice(0, 42)}-${hashOf(realFolder)}`;
}

function ofPoetry(folder: string): string[] {
  const manifest = join(folder, 'pyproject.toml');
  if (!existsSync(manifest)) return [];
  const real = realpathSync.native(folder);
  const project = valueIn(manifest, 'project', 'name') ?? valueIn(manifest, 'tool.poetry', 'name');
  const name = poetryNameOf(project ?? 'non-package-mode', isWindows ? real.toLowerCase() : real);
  return poetryHomesOf(folder).flatMap((home) => {
    const minor = valueIn(join(home, 'envs.toml'), name, 'minor');
    const made = inside(home).filter((path) => basename(path).startsWith(`${name}-py`));
    // Without `poetry env use` it depends on the Python that runs Poetry, so the newest is a guess.
    return [...nonEmpty(minor && join(home, `${name}-py${minor}`)), ...made.reverse()];
  });
}

/** Every platform's defaults are tried, because they moved between versions, and a hashed name fits one project. */
function poetryHomesOf(folder: string): string[] {
  const own = (...bases: (string | undefined)[]): string[] =>
    nonEmpty(...bases).map((base) => expandPath(folder, `${base}/pypoetry`));
  const configs = env.POETRY_CONFIG_DIR
    ? [env.POETRY_CONFIG_DIR]
    : own(env.APPDATA, env.XDG_CONFIG_HOME || '~/.config', '~/Library/Application Support', '~/Library/Preferences');
  const files = [join(folder, 'poetry.toml'), ...configs.map((at) => join(at, 'config.toml'))];
  const setting = (variable: string | undefined, section: string | undefined, key: string): string | undefined =>
    nonEmpty(variable, ...files.map((file) => valueIn(file, section, key)))[0];
  const cache = setting(env.POETRY_CACHE_DIR, undefined, 'cache-dir');
  const caches = cache
    ? [cache]
    : [
        ...own(env.LOCALAPPDATA).map((at) => join(at, 'Cache')),
        ...own(env.XDG_CACHE_HOME || '~/.cache', '~/Library/Caches'),
      ];
  const path = setting(env.POETRY_VIRTUALENVS_PATH, 'virtualenvs', 'path') ?? '{cache-dir}/virtualenvs';
  return caches.map((at) =>
    expandPath(
      folder,
      path.replace('{cache-dir}', () => at),
    ),
  );
}

function ofPipenv(folder: string): string[] {
  if (!existsSync(join(folder, 'Pipfile'))) return [];
  const usual = isWindows ? '~/.virtualenvs' : join(env.XDG_DATA_HOME || '~/.local/share', 'virtualenvs');
  const home = expandPath(folder, env.WORKON_HOME || usual);
  // A file called .venv holds the environment's path or name.
  const [named] = nonEmpty(readToolConfig(join(folder, '.venv')).trim(), env.PIPENV_CUSTOM_VENV_NAME);
  if (named) return [resolve(/[\\/]/.test(named) ? folder : home, named)];
  // The hash is enough: versions differ in how they spell the folder's name before it.
  const hash = hashOf(realpathSync.native(join(folder, 'Pipfile')));
  return inside(home).filter((path) => basename(path).includes(`-${hash}`));
}

function ofConda(folder: string): string[] {
  const [name] = nonEmpty(...CONDA_FILES.map((file) => condaNameOf(readToolConfig(join(folder, file)))));
  if (name === undefined) return [];
  const parents = nonEmpty('~', '~/opt', '/opt', env.LOCALAPPDATA, env.ProgramData);
  const installs = nonEmpty(
    env.MAMBA_ROOT_PREFIX,
    env.CONDA_PREFIX?.replace(/[\\/]envs[\\/][^\\/]+$/, ''),
    env.CONDA_EXE && dirname(dirname(env.CONDA_EXE)),
    ...parents.flatMap((parent) => CONDA_INSTALLS.map((install) => join(parent, install))),
    join(env.XDG_DATA_HOME || '~/.local/share', 'mamba'),
  );
  const homes = nonEmpty(
    ...(env.CONDA_ENVS_PATH ?? '').split(delimiter),
    ...installs.map((at) => join(at, 'envs')),
    '~/.conda/envs',
  );
  // The list also has environments that were made by path, whose names mean nothing, so it comes last.
  const listed = splitLines(readToolConfig(expandPath(folder, '~/.conda/environments.txt')));
  const named = nonEmpty(env.CONDA_PREFIX, ...listed).filter((path) => isAbsolute(path) && basename(path) === name);
  const paths = name === 'base' ? installs : [...homes.map((home) => join(home, name)), ...named];
  return paths
    .map((path) => expandPath(folder, path))
    .filter(isEnvironment)
    .slice(0, 1);
}

/** Links are not followed: a virtual environment's python is a link to the system's. */
function environmentAround(interpreter: string | undefined): string | undefined {
  if (interpreter === undefined) return undefined;
  const folder = dirname(interpreter);
  return [resolve(interpreter), /^(?:bin|scripts)$/i.test(basename(folder)) ? dirname(folder) : folder].find(
    isEnvironment,
  );
}

const isEnvironment = (folder: string): boolean => ENVIRONMENT_SIGNS.some((sign) => existsSync(join(folder, sign)));
const nonEmpty = (...values: (string | undefined)[]): string[] => stringsOf(values).filter(Boolean);
const hashOf = (path: string): string => createHash('sha256').update(path).digest('base64url').slice(0, 8);
const expandPath = (folder: string, path: string): string => resolve(folder, path.replace(/^~(?=$|[\\/])/, homedir));

/** In the order of numbers, so that 3.9 comes before 3.12. */
function inside(folder: string): string[] {
  const names = attempt(() => readdirSync(folder)) ?? [];
  return names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).map((name) => join(folder, name));
}

function valueIn(file: string, section: string | undefined, key: string): string | undefined {
  return stringsOf(settingsOf(file, readToolConfig(file), section)?.[key])[0];
}

/** Where an environment's packages may be. */
export function packageFoldersOf(environment: string): string[] {
  const lib = join(environment, 'lib');
  const versions = existsSync(lib) ? readdirSync(lib) : [];
  return [join(environment, 'Lib'), ...versions.map((name) => join(lib, name))].map((at) => join(at, 'site-packages'));
}
