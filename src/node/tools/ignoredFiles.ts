// Gives the copy of a commit what Git ignores in the working tree: installed packages and generated files.
import { existsSync, lstatSync } from 'node:fs';
import { cp, mkdir, readdir, symlink } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { forEachParallel } from '../../core/concurrency';
import { attempt } from '../../core/unknownValues';
import { isInFolder, realPathOf } from '../paths';
import { walkFolders } from '../walkFolders';
import { CACHE_NAMES } from './installedVersion';
import { link } from './projectCopy';
import { ENVIRONMENT_SIGNS } from './pythonEnvironments';

const FILES_AT_ONCE = 16;
const MAX_COPIED_FILES = 500;
const MAX_COPIED_BYTES = 20 * 2 ** 20;

export const INSTALLED_NAMES = ['node_modules', '.venv'];

export interface CopyTarget {
  readonly inCopy: (path: string) => string;
  /** Collects the links into the working tree, apart from those to installed packages. */
  readonly links: string[];
}

/**
 * Installed packages are linked, and caches are left out. Anything else is copied if it is small, so that a command
 * cannot write to it, and otherwise linked. What the copy already has stays.
 * @param top the copy's, outside of which nothing is written
 */
export async function addIgnored(path: string, top: string, target: CopyTarget): Promise<void> {
  const place = target.inCopy(path);
  const holds = (name: string): boolean => existsSync(join(path, name));
  if (!isInFolder(realPathOf(dirname(place)), top)) return;
  const existing = attempt(() => lstatSync(place));
  if (existing) {
    const names = existing.isDirectory() ? await readdir(path).catch(() => []) : [];
    for (const name of names.filter((one) => one !== '.git')) await addIgnored(join(path, name), top, target);
    return;
  }

  const isInstalled = ENVIRONMENT_SIGNS.some(holds) || basename(path) === 'vendor';
  if (!isInstalled && (holds('CACHEDIR.TAG') || basename(path) === '__pycache__')) return;
  // The commit may have a file where the working tree has a folder.
  if ((await mkdir(dirname(place), { recursive: true }).catch(() => false)) === false) return;
  if (basename(path) === 'node_modules') await linkPackages(path, target);
  else if (isInstalled) await link(path, place);
  // A socket cannot be copied, and a running build may have removed a file.
  else if (isSmall(path)) await cp(path, place, { recursive: true, preserveTimestamps: true }).catch(() => undefined);
  else await link(path, place).then(() => target.links.push(place));
}

/** Links each package by itself, because a package of the workspace must be the copy's own. */
async function linkPackages(folder: string, target: CopyTarget): Promise<void> {
  const { inCopy } = target;
  await mkdir(inCopy(folder));
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  await forEachParallel(entries, FILES_AT_ONCE, async (entry) => {
    const path = join(folder, entry.name);
    const real = entry.isSymbolicLink() ? realPathOf(path) : path;
    const isOfWorkspace = inCopy(real) !== real && !inCopy(real).includes(`${sep}node_modules${sep}`);
    if (isOfWorkspace) await symlink(inCopy(real), inCopy(path), 'junction');
    else if (/^(?:@|\.bin$)/.test(entry.name)) await linkPackages(path, target);
    else if (!CACHE_NAMES.test(entry.name)) await link(path, inCopy(path));
  });
}

function isSmall(path: string): boolean {
  const stats = attempt(() => lstatSync(path));
  if (!stats || stats.isSymbolicLink()) return false;
  let [count, bytes] = [0, stats.size];
  for (const entry of walkFolders(path)) {
    bytes += attempt(() => lstatSync(join(path, entry.path)).size) ?? 0;
    if (++count > MAX_COPIED_FILES || entry.isLink) return false;
  }
  return bytes <= MAX_COPIED_BYTES;
}
