import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { createInterface } from 'node:readline';
import { remove } from '../../storage/heldFiles';
import { cacheFolderOf } from '../cacheFolder';
import { foldersFrom } from '../toolFolders';

/** Cargo writes a missing Cargo.lock beside the manifest, so it is shown the project through links in the cache. */
export async function runCargo([subcommand = 'check', ...args]: string[]): Promise<number> {
  const cwd = process.cwd();
  const top = topOf(cwd);
  const mirror = join(cacheFolderOf(cwd), 'mirror');
  const steps = relative(top, cwd).split(sep).filter(Boolean);
  await remove(mirror, { recursive: true });
  reflect(top, mirror, steps);

  const manifest = join(mirror, ...steps, 'Cargo.toml');
  const cargo = spawn('cargo', [subcommand, '--manifest-path', manifest, ...args], {
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  const inJson = (path: string): string => JSON.stringify(path).slice(1, -1);
  createInterface(cargo.stdout).on('line', (line) => console.log(line.split(inJson(mirror)).join(inJson(top))));
  createInterface(cargo.stderr).on('line', (line) => console.error(line.split(mirror).join(top)));
  const [exitCode] = (await once(cargo, 'close')) as [number | null];
  return exitCode ?? 2;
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
