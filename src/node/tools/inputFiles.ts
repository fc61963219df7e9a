import type { BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { forEachParallel } from '../../core/concurrency';
import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import { compileGlobs } from '../../core/globs';
import { childPath } from '../../core/paths';
import type { Versions } from '../../core/sources/tools/run';
import { pathFrom } from '../paths';
import { projectFilesOf } from './projectFiles';

const FILES_AT_ONCE = 16;

/** The files that a check is given. Paths are from the check's folder. */
export interface InputFiles {
  readonly paths: readonly string[];
  /** The outermost folders that were left out because Git ignores them. */
  readonly ignoredFolders: readonly string[];
}

/** The files under a check's folder that its `files` matches and Git does not ignore. */
export async function inputFilesOf(
  { cwd = '', files }: Pick<CheckDeclaration, 'cwd' | 'files'>,
  root: string,
  signal?: AbortSignal,
): Promise<InputFiles> {
  const folder = pathFrom(root, resolve(root, cwd));
  const matches = compileGlobs(files);
  const ignoredFolders: string[] = [];
  const paths = await projectFilesOf(join(root, folder), (path) => matches(childPath(folder, path)), {
    signal,
    onIgnoredFolder: (path) => ignoredFolders.push(path),
  });
  return { paths, ignoredFolders };
}

/** @param files absolute */
export async function versionsOf(files: readonly string[]): Promise<Versions> {
  const versions = new Map<string, string>();
  await forEachParallel(files, FILES_AT_ONCE, async (file) => {
    versions.set(file, versionIn(await stat(file, { bigint: true }).catch(() => undefined)));
  });
  return versions;
}

/**
 * Whether a check's files are still those that a run on the whole project was given.
 * @param ignored absolute paths
 */
export async function areUnchanged(
  check: CheckDeclaration,
  root: string,
  versions: Versions,
  ignored: readonly string[] = [],
): Promise<boolean> {
  const given = (await inputFilesOf(check, root)).paths.map((path) => resolve(root, check.cwd ?? '', path));
  const now = await versionsOf([...new Set([...versions.keys(), ...given])]);
  return [...now].every(([path, version]) => version === versions.get(path) || ignored.includes(path));
}

/** Unlike a hash, this also tells a file that was changed and changed back while a tool was reading it. */
export function versionIn(stats: BigIntStats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : '';
}
