import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, extname, join } from 'node:path';
import { foldersFrom } from '../paths';
import { environmentsOf, programFoldersOf } from './pythonEnvironments';
import { temporaryFolderOf } from './temporaryFolder';

const isWindows = process.platform === 'win32';

/** A variable's name as an environment spells it. Windows ignores the case, and mostly has `Path`. */
export function nameIn(env: NodeJS.ProcessEnv, name: string): string {
  return (isWindows ? Object.keys(env).find((key) => key.toUpperCase() === name.toUpperCase()) : undefined) ?? name;
}

/** Where a project's own programs are, the nearest first. As npm does, it includes parent folders. */
export function toolFoldersOf(cwd: string, root: string, interpreter?: string): string[] {
  return [
    ...environmentsOf(cwd, root, interpreter).flatMap(programFoldersOf),
    ...foldersFrom(cwd).map((folder) => join(folder, 'node_modules', '.bin')),
  ];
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

/** What `${cache}` stands for in the checks that run in a folder. A temporary folder's cache is removed with it. */
export function cacheFolderOf(cwd: string): string {
  const temporary = temporaryFolderOf(cwd);
  const home = temporary === undefined ? userCaches() : join(temporary, '.caches');
  return join(home, 'marker-workbench', 'checks', createHash('sha256').update(cwd).digest('hex').slice(0, 16));
}

function userCaches(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME) return XDG_CACHE_HOME;
  if (process.platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}
