import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { listOf, memoize } from '../../core/collections';
import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import { matcherOf } from '../../core/globs';
import { isAtOrUnder, lastName } from '../../core/paths';
import { CATALOG } from '../../core/sources/tools/catalog';
import { referencesIn } from '../../core/sources/tools/configReferences';
import { resolveCheck, toolRunBy } from '../../core/sources/tools/resolveCheck';
import { attempt } from '../../core/unknownValues';
import { foldersFrom, pathFrom, realPathOf } from '../paths';
import type { FolderSnapshot } from './folderSnapshot';
import { readToolConfig } from './readToolConfig';
import { findPackage } from './toolFolders';

/** A configuration that imports the project's own code could lead to all of it. */
const MAX_FOLLOWED_FILES = 300;
const IMPLIED_ENDINGS = ['', '.js', '.json', '.cjs', '.mjs', '.ts', '/index.js', '/index.ts'];
/** Of the files that a command or a configuration names, these are read. Others, such as logs, may be written. */
const CONFIG_NAME = /\.(?:[cm]?[jt]s|py|sh|rb|php|json[c5]?|ya?ml|toml|ini|cfg|conf|xml|neon|\w*rc|\w*ignore)$/i;
const MODULE = /\.(?:[cm]?[jt]s|json)$/;

/** A check's configuration: its own files, those that its command names, and all that these extend or import. */
export async function configFilesOf(check: CheckDeclaration, snapshot: FolderSnapshot) {
  const cwd = resolve(snapshot.root, check.cwd ?? '');
  const isConfig = (file: string): boolean => CONFIG_NAME.test(basename(file)) && snapshot.has(file);
  const words = [check.command, check.fileCommand ?? []].flat().flatMap((part) => [part, ...part.split(/[\s="']+/)]);
  const named = words.map((word) => resolve(cwd, word)).filter(isConfig);
  const files = new Set([...(await declaredFilesOf(check, cwd, snapshot)), ...named]);

  const texts: string[] = [];
  for (const file of files) {
    if (texts.length === MAX_FOLLOWED_FILES) break;
    if (isInstalled(file) || /(?:ignore|\.lock|-lock\.\w+)$/.test(file)) continue;
    const text = readToolConfig(file);
    texts.push(text);
    for (const reference of referencesIn(basename(file), text))
      for (const found of candidatesFor(reference, dirname(file), snapshot).filter(isConfig)) files.add(found);
  }
  return { files: [...files], text: texts.join('\n') };
}

/** A name with no `/` counts in the check's folder, below it and above it. Any other is a glob from the workspace. */
async function declaredFilesOf(check: CheckDeclaration, cwd: string, snapshot: FolderSnapshot): Promise<string[]> {
  const { configs = [], configFiles, skipIgnored } = resolveCheck(check);
  // An unknown command, such as `npm run lint`, may run any tool.
  const known = toolRunBy(check);
  const tools = known ? [known] : check.dependsOn ? [] : CATALOG;
  const all = [
    ...[...configs, ...tools.flatMap(({ declaration }) => declaration.configs ?? [])].map((name) =>
      name.replace(/#.*/s, ''),
    ),
    ...tools.flatMap(({ declaration }) => listOf(declaration.configFiles)),
    ...listOf(configFiles),
    ...(skipIgnored ? ['.gitignore'] : []),
  ];
  const [paths, names] = [all.filter((glob) => glob.includes('/')), all.filter((glob) => !glob.includes('/'))];
  // Most names are plain, and a set finds them much sooner among all of a project's files.
  const plain = new Set(names.map((name) => name.toLowerCase()));
  const patterns = [...plain].filter((name) => /[*?{[]/.test(name)).map((name) => matcherOf(name, { nocase: true }));
  const hasName = memoize((name: string) => plain.has(name.toLowerCase()) || patterns.some((one) => one.match(name)));
  const folder = pathFrom(snapshot.root, cwd);
  const below = snapshot.paths.filter((path) => isAtOrUnder(path, folder) && hasName(lastName(path)));
  const above = foldersFrom(cwd).flatMap((at) => filesIn(at, hasName));
  return [...above, ...[...below, ...(await snapshot.matching(paths))].map((path) => snapshot.fileAt(path))];
}

function candidatesFor(reference: string, folder: string, snapshot: FolderSnapshot): string[] {
  const beside = IMPLIED_ENDINGS.map((ending) => resolve(folder, reference + ending));
  if (reference.startsWith('.')) return beside;
  const name = reference.split('/', reference.startsWith('@') ? 2 : 1).join('/');
  const linked = findPackage(name, folder) ?? findPackage(`eslint-config-${name}`, folder);
  if (linked === undefined) return beside.slice(0, 1);
  // A monorepo shares its configuration as a package, which node_modules only links to.
  const home = realPathOf(linked);
  const path = pathFrom(realPathOf(snapshot.root), home);
  if (path === '') return [];
  const inside = (isInstalled(home) ? [] : snapshot.paths).filter((one) => isAtOrUnder(one, path) && MODULE.test(one));
  return inside.length > 0 ? inside.map((one) => snapshot.fileAt(one)) : filesIn(home, (one) => MODULE.test(one));
}

function filesIn(folder: string, isWanted: (name: string) => boolean): string[] {
  return (attempt(() => readdirSync(folder)) ?? []).filter(isWanted).map((name) => join(folder, name));
}

export function isInstalled(file: string): boolean {
  return file.includes(`${sep}node_modules${sep}`);
}
