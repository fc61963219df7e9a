import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findPackage, findProgram, pathFolders } from '../toolFolders';

/** Loads the project's copy of a package, or else the one that the program on the PATH belongs to. */
export async function loadPackage<T>(name: string, program: string, entry = name): Promise<T> {
  const onPath = findProgram(program, pathFolders());
  const folder = findPackage(name, process.cwd()) ?? (onPath && findPackage(name, dirname(realpathSync(onPath))));
  if (!folder) throw new Error(`The package ${name} is not installed.`);
  const file = createRequire(join(realpathSync(folder), 'package.json')).resolve(entry);
  const loaded = (await import(pathToFileURL(file).href)) as { default?: T };
  return loaded.default ?? (loaded as T);
}

/** Throws if the program cannot be started. */
export function runProgram(program: string, args: readonly string[], options: SpawnSyncOptions = {}) {
  const result = spawnSync(program, args, { ...options, encoding: 'utf8', maxBuffer: 2 ** 28, windowsHide: true });
  if (result.error) throw result.error;
  return result;
}
