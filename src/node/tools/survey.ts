import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { jsonOf } from '../../core/tools/detection/configText';
import { endingOf, type Survey } from '../../core/tools/detection/project';
import { CONFIG_NAMES, SOURCE_ENDINGS } from '../../core/tools/catalog';
import { memoize } from '../../core/collections';
import { MAX_CONFIG_BYTES } from '../../core/declarations/configFile';
import { lastName, parentPath } from '../../core/text/paths';
import { textOf } from '../content/encoding';
import { GitIgnores } from '../scan/gitIgnores';
import { projectFilesOf } from './projectFiles';
import { environmentsOf } from './pythonEnvironments';
import { findPackage, findProgram, pathFolders, toolFoldersOf } from './toolFolders';

/** Looks at a workspace folder, and at what is installed for it. */
export async function surveyOf(root: string): Promise<Survey> {
  const sampled = new Set<string>();
  const kindOf = (path: string): string => `${parentPath(path)}/${endingOf(path)}`;
  const isConfig = (path: string): boolean => CONFIG_NAMES.has(lastName(path));
  const files = await projectFilesOf(
    root,
    (path) => isConfig(path) || (SOURCE_ENDINGS.has(endingOf(path)) && !sampled.has(kindOf(path))),
    undefined,
    (path) => isConfig(path) || sampled.add(kindOf(path)),
  );

  const ignores = new GitIgnores(root);
  const isOnPath = memoize((program: string) => findProgram(program, pathFolders()) !== undefined);
  return {
    files,
    textOf: memoize((path) => textAt(join(root, path))),
    exists: (path) => existsSync(join(root, path)),
    ignoresFolder: (path) => ignores.has(path, true),
    hasOwn: (folder, program) => findProgram(program, toolFoldersOf(join(root, folder), root)) !== undefined,
    isOnPath,
    versionOf(folder, name) {
      const installed = findPackage(name, join(root, folder));
      const version = installed && jsonOf(textAt(join(installed, 'package.json'))).version;
      return typeof version === 'string' ? version : undefined;
    },
    hasPythonPackage: (folder, name) =>
      environmentsOf(join(root, folder), root)
        .flatMap(packageFoldersOf)
        .some((packages) => existsSync(join(packages, name))),
  };
}

/** Empty if it cannot be read: the tool will say why when it runs. */
function textAt(path: string): string {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MAX_CONFIG_BYTES ? (textOf(readFileSync(path), undefined) ?? '') : '';
  } catch {
    return '';
  }
}

function packageFoldersOf(environment: string): string[] {
  const lib = join(environment, 'lib');
  const versions = existsSync(lib) ? readdirSync(lib) : [];
  return [join(environment, 'Lib'), ...versions.map((name) => join(lib, name))].map((at) => join(at, 'site-packages'));
}
