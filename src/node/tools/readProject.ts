import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { memoize } from '../../core/collections';
import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import { lastName, parentPath } from '../../core/paths';
import { detectableAmong } from '../../core/sources/tools/detection/detection';
import { endingOf, projectOf, type Project, type ProjectDisk } from '../../core/sources/tools/detection/project';
import { jsonOf } from '../../core/sources/tools/detection/toolSettings';
import { isToolScript, OTHER_CONFIG_NAMES } from '../../core/sources/tools/detection/uncheckedCode';
import { isTaskFile } from '../../core/sources/tools/detection/usesInScripts';
import { GitIgnores } from '../git/gitIgnores';
import { projectFilesOf } from './projectFiles';
import { environmentsOf, looseFoldersOf, packageFoldersOf } from './pythonEnvironments';
import { readToolConfig } from './readToolConfig';
import { findPackage, findProgram, pathFolders, toolFoldersOf } from './toolFolders';

/** Looks through a workspace folder for what the built-in and the declared tools need. It runs nothing. */
export async function readProject(
  root: string,
  declared: readonly CheckDeclaration[],
  interpreter?: string,
): Promise<Project> {
  const isConfig = configTestOf(declared);
  const sampled = new Set<string>();
  const kindOf = (path: string): string =>
    `${parentPath(path)}/${endingOf(path)}${isToolScript(path) ? ' config' : ''}`;
  const files = await projectFilesOf(root, (path) => isConfig(path) || !sampled.has(kindOf(path)), {
    onFound: (path) => isConfig(path) || sampled.add(kindOf(path)),
  });
  return projectOf({ ...projectDiskAt(root, interpreter), files });
}

/** Tests for the files whose text decides which tools are detected. */
export function configTestOf(declared: readonly CheckDeclaration[]): (path: string) => boolean {
  const configs = detectableAmong(declared).flatMap(({ declaration }) => declaration.configs ?? []);
  const names = new Set([
    'package.json',
    ...OTHER_CONFIG_NAMES,
    ...configs.map((name) => lastName(name.replace(/#.*/s, ''))),
  ]);
  return (path) => names.has(lastName(path)) || isTaskFile(path);
}

export function projectDiskAt(root: string, interpreter?: string): ProjectDisk {
  const ignores = new GitIgnores(root);
  const configText = memoize((path: string) => readToolConfig(join(root, path)));
  const toolFolders = memoize((folder: string) => toolFoldersOf(join(root, folder), root, interpreter));
  return {
    textOf: (path, maxBytes) =>
      maxBytes === undefined ? configText(path) : readToolConfig(join(root, path), maxBytes),
    exists: (path) => existsSync(join(root, path)),
    ignoresFolder: (path) => ignores.has(path, true),
    hasOwn: (folder, program) => findProgram(program, toolFolders(folder)) !== undefined,
    isOnPath: memoize(
      (program) => findProgram(program, [...looseFoldersOf(interpreter), ...pathFolders()]) !== undefined,
    ),
    versionOf(folder, name) {
      const installed = findPackage(name, join(root, folder));
      const version = installed && jsonOf(readToolConfig(join(installed, 'package.json'))).version;
      return typeof version === 'string' ? version : undefined;
    },
    hasPythonPackage: (folder, name) =>
      environmentsOf(join(root, folder), root, interpreter)
        .flatMap(packageFoldersOf)
        .some((packages) => existsSync(join(packages, name))),
  };
}
