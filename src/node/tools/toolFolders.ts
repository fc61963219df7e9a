import { existsSync, statSync } from 'node:fs';
import { delimiter, dirname, extname, join, relative } from 'node:path';

const isWindows = process.platform === 'win32';
const ENVIRONMENT_NAMES = ['.venv', 'venv', 'env', '.env', '.conda'];
export const ENVIRONMENT_SIGNS = ['pyvenv.cfg', 'conda-meta'];

/** A variable's name as an environment spells it. Windows ignores the case, and mostly has `Path`. */
export function nameIn(env: NodeJS.ProcessEnv, name: string): string {
  return (isWindows ? Object.keys(env).find((key) => key.toUpperCase() === name.toUpperCase()) : undefined) ?? name;
}

/** Where a project's own programs are, the nearest first. As in an npm script, a workspace's are at its top. */
export function toolFoldersOf(cwd: string, root: string): string[] {
  return [
    ...environmentsOf(cwd, root).flatMap((environment) => [join(environment, 'bin'), join(environment, 'Scripts')]),
    ...foldersFrom(cwd).map((folder) => join(folder, 'node_modules', '.bin')),
  ];
}

/** Python's virtual environments: those from a folder up to the workspace folder, and then the active one. */
export function environmentsOf(cwd: string, root: string): string[] {
  const own = foldersFrom(cwd)
    .filter((folder) => folder === cwd || !/^\.\.(?:$|[\\/])/.test(relative(root, folder)))
    .flatMap((folder) => ENVIRONMENT_NAMES.map((name) => join(folder, name)))
    .filter((environment) => ENVIRONMENT_SIGNS.some((sign) => existsSync(join(environment, sign))));
  return process.env.VIRTUAL_ENV ? [...own, process.env.VIRTUAL_ENV] : own;
}

export function pathFolders(env = process.env): string[] {
  const path = env[nameIn(env, 'PATH')] ?? '';
  return (isWindows ? path.replaceAll('"', '') : path).split(delimiter).filter(Boolean);
}

export function findProgram(name: string, folders: readonly string[], env = process.env): string | undefined {
  const endings = isWindows ? endingsFor(name, env) : [''];
  return folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))).find(isProgram);
}

/** The folder of an npm package, as Node would find it from a folder. */
export function findPackage(name: string, cwd: string): string | undefined {
  return foldersFrom(cwd)
    .map((folder) => join(folder, 'node_modules', name))
    .find((folder) => existsSync(join(folder, 'package.json')));
}

/** A folder and all above it. */
export function foldersFrom(folder: string): string[] {
  const parent = dirname(folder);
  return [folder, ...(parent === folder ? [] : foldersFrom(parent))];
}

/** A file with no ending is no program: npm puts a script for sh beside each .cmd file. */
function endingsFor(name: string, env: NodeJS.ProcessEnv): string[] {
  const endings = (env[nameIn(env, 'PATHEXT')] ?? '').toLowerCase().split(';').filter(Boolean);
  const all = [...new Set([...endings, '.com', '.exe', '.bat', '.cmd'])];
  return all.includes(extname(name).toLowerCase()) ? ['', ...all] : all;
}

function isProgram(path: string): boolean {
  const stats = existsSync(path) ? statSync(path) : undefined;
  return stats !== undefined && stats.isFile() && (isWindows || (stats.mode & 0o111) !== 0);
}
