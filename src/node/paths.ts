// Paths as this system writes them. core/paths.ts has those with `/`.
import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { upFrom } from '../core/paths';

/** A file's path from a folder, with `/` on every system. */
export function pathFrom(root: string, file: string): string {
  return relative(root, file).replaceAll(sep, '/');
}

/** A folder and all above it, the nearest first. */
export function foldersFrom(folder: string): string[] {
  return upFrom(folder, dirname);
}

/** Also true of the folder itself. On Windows, letter case is ignored. */
export function isInFolder(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Resolves the links in as much of the path as exists. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(realPathOf(parent), basename(path));
  }
}
