import { copyFileSync, existsSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { remove } from '../../storage/heldFiles';
import { cacheFolderOf } from '../cacheFolder';
import { foldersFrom } from '../toolFolders';

export interface Mirror {
  /** The stand-in for the working folder's Cargo.toml. */
  readonly manifest: string;
  /** Turns the mirror's paths in a line of text or JSON into the project's. */
  readonly restore: (line: string) => string;
}

/** Cargo writes a missing Cargo.lock beside the manifest, so it is shown the project through links in the cache. */
export async function mirrorProject(): Promise<Mirror> {
  const cwd = process.cwd();
  const top = topOf(cwd);
  const mirror = join(cacheFolderOf(cwd), 'mirror');
  const steps = relative(top, cwd).split(sep).filter(Boolean);
  await remove(mirror, { recursive: true });
  reflect(top, mirror, steps);
  const inJson = (path: string): string => JSON.stringify(path).slice(1, -1);
  return {
    manifest: join(mirror, ...steps, 'Cargo.toml'),
    restore: (line) => line.split(inJson(mirror)).join(inJson(top)).split(mirror).join(top),
  };
}

/** High enough for a workspace above the folder, and for dependencies beside it. */
function topOf(cwd: string): string {
  const folders = foldersFrom(cwd);
  const repository = folders.find((folder) => existsSync(join(folder, '.git')));
  const isTop = (folder: string): boolean =>
    folder === repository || folder === process.env.MARKERS_ROOT || existsSync(join(folder, 'Cargo.toml'));
  return folders.findLast(isTop) ?? cwd;
}

/** The folders along `steps` are real ones, so that what is written in them stays in the mirror. */
function reflect(folder: string, mirror: string, [step, ...rest]: readonly string[]): void {
  mkdirSync(mirror, { recursive: true });
  for (const name of readdirSync(folder)) {
    const [from, to] = [join(folder, name), join(mirror, name)];
    if (name === step) reflect(from, to, rest);
    else if (!existsSync(from)) continue;
    else if (statSync(from).isDirectory()) symlinkSync(from, to, 'junction');
    // Windows lets few users link to a file.
    else if (name === 'Cargo.lock' || process.platform === 'win32') copyFileSync(from, to);
    else symlinkSync(from, to);
  }
}
