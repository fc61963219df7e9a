import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { foldersFrom } from '../../paths';
import { remove } from '../../storage/heldFiles';
import { cacheFolderOf } from '../cacheFolder';
import { reflect, withPath } from '../projectCopy';

export interface Mirror {
  /** The copy's link to the working folder's Cargo.toml. */
  readonly manifest: string;
  /** Turns the copy's paths in a line of text or JSON into the project's. */
  readonly restore: (line: string) => string;
}

/** Cargo writes a missing Cargo.lock beside the manifest, so it runs on a tree of links in the cache. */
export async function mirrorProject(): Promise<Mirror> {
  const cwd = process.cwd();
  const top = topOf(cwd);
  const copy = join(cacheFolderOf(cwd), 'mirror');
  await remove(copy, { recursive: true });
  await reflect(top, copy, [cwd], []);
  return { manifest: join(copy, relative(top, cwd), 'Cargo.toml'), restore: (line) => withPath(line, copy, top) };
}

/** High enough for a workspace above the folder, and for dependencies beside it. */
function topOf(cwd: string): string {
  const folders = foldersFrom(cwd);
  const repository = folders.find((folder) => existsSync(join(folder, '.git')));
  const isTop = (folder: string): boolean =>
    folder === repository || folder === process.env.MARKERS_ROOT || existsSync(join(folder, 'Cargo.toml'));
  return folders.findLast(isTop) ?? cwd;
}
