import { existsSync } from 'node:fs';
import { mkdir, readdir, symlink, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { ProjectCheck } from '../../core/sources/tools/projectCheck';
import { canRunInCopy } from '../../core/sources/tools/resolveCheck';
import { codeOf } from '../../core/unknownValues';
import { recordsOf, type Git } from '../git/git';
import { escaped } from '../git/gitIgnores';
import {
  INDEX,
  Mode,
  readStoredFiles,
  storedFilesOf,
  withIndexOf,
  type Revision,
  type StoredFile,
} from '../git/storedFiles';
import { foldersFrom, isInFolder } from '../paths';
import type { FolderSetup } from '../pipeline';
import { remove } from '../storage/heldFiles';
import { addIgnored, INSTALLED_NAMES, type CopyTarget } from './ignoredFiles';
import { link, withPath } from './projectCopy';
import { environmentsOf, interpreterInSetting } from './pythonEnvironments';
import { inTemporaryFolder } from './temporaryFolder';

/** A repository with the files of a commit or of the index, and with what Git ignores in its working tree. */
export interface RevisionCopy {
  /** The repository and those of its submodules that were copied. */
  readonly tops: readonly string[];
  readonly holds: (path: string) => boolean;
  /** Where a path of the project is in the copy. Any other path stays as it is. */
  readonly inCopy: (path: string) => string;
  /** A text or a path, with the project's paths for the copy's. */
  readonly restore: (text: string) => string;
  /** Removes the links to large ignored files and folders, if a check has a command that could write through them. */
  readonly prepareFor: (checks: readonly ProjectCheck[]) => Promise<void>;
}

interface Source {
  readonly git: Git;
  readonly top: string;
  readonly revision: Revision;
}

/**
 * The copy is deleted when `work` ends.
 * @param root the real path of the workspace folder, which may be inside the repository or above it
 */
export function inRevisionCopy<T>(source: Source, root: string, work: (copy: RevisionCopy) => Promise<T>): Promise<T> {
  const outermost = isInFolder(source.top, root) ? root : source.top;
  return inTemporaryFolder(async (home) => {
    const copy = join(home, basename(outermost) || 'project');
    const inCopy = (path: string): string =>
      isInFolder(path, outermost) ? join(copy, relative(outermost, path)) : path;
    const target: CopyTarget = { inCopy, links: [] };
    const tops = await copyRepository(source, target, join(inCopy(source.top), '.git'));
    await mkdir(inCopy(root), { recursive: true });
    const packagesAbove = foldersFrom(dirname(source.top)).map((folder) => join(folder, 'node_modules'));
    const nearest = packagesAbove.find((folder) => existsSync(folder));
    if (nearest !== undefined) await link(nearest, join(home, 'node_modules'));
    return work({
      tops,
      holds: (path) => isInFolder(path, copy),
      inCopy,
      restore: (text) => withPath(text, copy, outermost),
      async prepareFor(checks) {
        if (checks.every(({ declaration }) => canRunInCopy(declaration))) return;
        for (const path of target.links) await remove(path);
      },
    });
  });
}

/** Poetry and Pipenv name an environment after its project's path, so a copy must be told which to use. */
export function interpreterForCopy(
  { interpreter, setting, root }: FolderSetup & { readonly root: string },
  cwd = root,
): string | undefined {
  return (
    interpreter ?? interpreterInSetting(setting('python.defaultInterpreterPath'), root) ?? environmentsOf(cwd, root)[0]
  );
}

/** Resolves to the tops of the repository and of its submodules. */
async function copyRepository(source: Source, target: CopyTarget, gitFolder: string): Promise<string[]> {
  const { git, top, revision } = source;
  const placeOf = ({ path }: StoredFile): string => target.inCopy(join(top, path));
  const [stored, ignored] = await Promise.all([storedFilesOf(git, top, revision), ignoredPathsOf(source)]);
  const submodules = stored.filter(({ mode }) => mode === Mode.submodule);
  const files = stored.filter(({ mode }) => mode !== Mode.submodule);

  // All folders come first and nothing is replaced, so that no file can be written through a link.
  const folders = new Set([target.inCopy(top), ...submodules.map(placeOf), ...files.map(placeOf).map(dirname)]);
  for (const folder of folders) await mkdir(folder, { recursive: true });
  await readStoredFiles(git, top, files, (file, bytes) =>
    writeStored(join(top, file.path), file, bytes, target).catch((error: unknown) => {
      // The disk may take two names for one.
      if (codeOf(error) !== 'EEXIST') throw error;
    }),
  );
  const tops = [top];
  for (const [index, { path, id }] of submodules.entries()) {
    const isEmpty = (await readdir(target.inCopy(join(top, path)))).length === 0;
    if (!isEmpty || !existsSync(join(top, path, '.git'))) continue;
    const submodule = { git, top: join(top, path), revision: id };
    tops.push(...(await copyRepository(submodule, target, join(gitFolder, 'modules', String(index)))));
  }
  for (const path of ignored) await addIgnored(join(top, path), target.inCopy(top), target);
  await initRepository(git, target.inCopy(top), gitFolder, stored, ignored);
  return tops;
}

async function writeStored(
  path: string,
  { mode }: StoredFile,
  bytes: Buffer | undefined,
  { inCopy, links }: CopyTarget,
): Promise<void> {
  if (!bytes) {
    await link(path, inCopy(path));
    links.push(inCopy(path));
  } else if (mode !== Mode.link) {
    await writeFile(inCopy(path), bytes, { flag: 'wx', mode: mode === Mode.program ? 0o777 : 0o666 });
  } else if (process.platform === 'win32') {
    // As Git does where links need a privilege.
    await writeFile(inCopy(path), bytes, { flag: 'wx' });
  } else {
    await symlink(inCopy(resolve(dirname(path), bytes.toString())), inCopy(path));
  }
}

/** The outermost ignored files and folders. Installed packages count, even if nothing ignores them. */
async function ignoredPathsOf({ git, top, revision }: Source): Promise<string[]> {
  const patterns = ['--exclude-standard', ...INSTALLED_NAMES.map((name) => `--exclude=${name}`)];
  const args = ['ls-files', '-z', '--others', '--ignored', '--directory', ...patterns];
  const output = await git.text(top, args, revision === INDEX ? withIndexOf(top) : {});
  return recordsOf(output).map((path) => path.replace(/\/$/, ''));
}

/** Tools follow .gitignore only in a repository, and its index tells which files count nevertheless. */
async function initRepository(
  git: Git,
  copy: string,
  gitFolder: string,
  files: readonly StoredFile[],
  ignored: readonly string[],
): Promise<void> {
  const env = { GIT_DEFAULT_HASH: files[0]?.id.length === 64 ? 'sha256' : 'sha1' };
  const withoutHooks = ['-c', `core.hooksPath=${join(gitFolder, 'hooks')}`];
  const place = gitFolder === join(copy, '.git') ? [] : [`--separate-git-dir=${gitFolder}`];
  await mkdir(join(gitFolder, 'info'), { recursive: true });
  await git.text(copy, [...withoutHooks, 'init', '--quiet', '--template=', ...place], { env });
  const input = files.map(({ mode, id, path }) => `${mode} ${id}\t${path}\0`).join('');
  await git.text(copy, [...withoutHooks, 'update-index', '-z', '--index-info'], { input });
  // A pattern for a folder does not match the link that stands for it.
  await writeFile(join(gitFolder, 'info', 'exclude'), ignored.map((path) => `/${escaped(path)}\n`).join(''));
}
