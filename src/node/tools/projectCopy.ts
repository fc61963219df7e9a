import { constants, existsSync } from 'node:fs';
import { copyFile, mkdir, readdir, readFile, stat, symlink, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { forEachParallel } from '../../core/concurrency';
import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import { builtInToolOf } from '../../core/sources/tools/resolveCheck';
import type { TextsByPath } from '../../core/sources/tools/run';
import { foldersFrom, isInFolder } from '../paths';
import type { CopyPlace } from './launch';
import { inTemporaryFolder } from './temporaryFolder';

const FILES_AT_ONCE = 16;
/** What tools look for above the folder that they run in, besides their own configuration. */
const TOP_SIGNS = ['.git', '.editorconfig', 'node_modules', 'go.work'];

export interface CopyRequest {
  readonly check: CheckDeclaration;
  /** The workspace folder. */
  readonly root: string;
  /** The files that the tool may change, or that must be real files rather than links. */
  readonly files: readonly string[];
  readonly texts: TextsByPath;
}

/** The project with other texts in some files. A few files are copied, and all others are linked. */
export interface ProjectCopy extends CopyPlace {
  /** Reads the files of `texts` back from the copy. */
  read(): Promise<TextsByPath>;
  /** A tool's output, with the project's paths for the copy's. */
  restore(output: Buffer): Buffer;
}

/** The copy is deleted when `work` ends. */
export async function inProjectCopy<T>(request: CopyRequest, work: (copy: ProjectCopy) => Promise<T>): Promise<T> {
  const { check, root, files, texts } = request;
  const cwd = resolve(root, check.cwd ?? '');
  const configs = (builtInToolOf(check)?.declaration.configs ?? []).map((name) => name.replace(/#.*/s, ''));
  const isTop = (folder: string): boolean =>
    folder === root || folder === cwd || [...TOP_SIGNS, ...configs].some((name) => existsSync(join(folder, name)));
  const folders = foldersFrom(cwd);
  const top = folders.find((folder) => existsSync(join(folder, '.git'))) ?? folders.findLast(isTop) ?? cwd;
  return inTemporaryFolder(async (home) => {
    const target = join(home, basename(top) || 'project');
    const inCopy = (path: string): string => join(target, relative(top, path));
    await linkTree(top, target, [cwd], [...files, ...texts.keys()], texts);
    return work({
      cwd: inCopy(cwd),
      cache: `${target}.cache`,
      async read() {
        const now = new Map<string, string>();
        await forEachParallel(texts.keys(), FILES_AT_ONCE, async (file) => {
          now.set(file, await readFile(inCopy(file), 'utf8'));
        });
        return now;
      },
      restore: (output) => Buffer.from(withPath(output.toString(), target, top)),
    });
  });
}

/** Replaces the path `from` with `to` in a text, also where it is JSON-escaped or has forward slashes. */
export function withPath(text: string, from: string, to: string): string {
  const spellings = [
    (path: string) => JSON.stringify(path).slice(1, -1),
    String,
    (path: string) => path.replaceAll('\\', '/'),
  ];
  return spellings.reduce((now, spell) => now.split(spell(from)).join(spell(to)), text);
}

/**
 * Fills `target` with links into `top`. Only `folders`, `files` and their ancestors are real copies, so what is written
 * there stays in `target`.
 */
export async function linkTree(
  top: string,
  target: string,
  folders: readonly string[],
  files: readonly string[],
  texts: TextsByPath = new Map(),
): Promise<void> {
  const inCopy = (path: string): string => join(target, relative(top, path));
  const isInside = (path: string): boolean => isInFolder(path, top);
  const outsider = files.find((file) => !isInside(file));
  if (outsider !== undefined) throw new Error(`${outsider} is not in the project.`);
  const copied = new Set(files);
  const made = new Set([...new Set([...folders, ...files.map(dirname)])].flatMap(foldersFrom).filter(isInside));
  const others: string[] = [];
  for (const folder of made) {
    await mkdir(inCopy(folder), { recursive: true });
    for (const name of await readdir(folder)) others.push(join(folder, name));
  }
  await forEachParallel(copied, FILES_AT_ONCE, (file) => {
    const text = texts.get(file);
    return text === undefined ? copyFile(file, inCopy(file)) : writeFile(inCopy(file), text);
  });
  const linked = others.filter((path) => !made.has(path) && !copied.has(path));
  await forEachParallel(linked, FILES_AT_ONCE, (path) => link(path, inCopy(path)));
}

/** Makes a file or folder of the project appear in a copy. */
export async function link(path: string, inCopy: string): Promise<void> {
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isDirectory()) await symlink(path, inCopy, 'junction');
  // Windows lets few users link to a file. Cargo rewrites its lock file in place.
  else if (stats?.isFile() && (process.platform === 'win32' || path.endsWith('Cargo.lock')))
    await copyFile(path, inCopy, constants.COPYFILE_EXCL);
  else if (stats?.isFile()) await symlink(path, inCopy);
}
