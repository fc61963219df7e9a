import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { getOrCreate } from '../../core/collections';
import type { Authorship, BranchReply, GitReply } from '../../core/model/history/history';
import { isInFolder, pathFrom, realPathOf } from '../paths';
import { walkFolders } from '../walkFolders';
import { GitError, type Git } from './git';
import { Repository } from './repository';
import type { WorkingFile } from './workingFiles';

interface Folder {
  /** With links followed. */
  readonly real: string;
  /** The nearest folder with a `.git`, from this one upwards. */
  readonly holder: string | undefined;
}

/** The repositories that hold some folders or are inside them. Git is run in no other. */
export class Repositories {
  private readonly folders = new Map<string, Folder>();
  private readonly opening = new Map<string, Promise<Repository | undefined>>();
  private readonly byTop = new Map<string, Repository>();

  /**
   * @param baseOf the ref that was chosen for a repository, if any was
   * @param isStaged whether the files that are asked about are the index's
   */
  constructor(
    readonly git: Git,
    private readonly roots: readonly string[],
    private readonly baseOf: (top: string) => string | undefined,
    private readonly isStaged = false,
  ) {}

  /** The repositories opened so far that still exist. */
  get all(): Repository[] {
    return [...this.byTop.values()].filter(({ top }) => existsSync(join(top, '.git')));
  }

  /** Call when anything on disk may have changed. */
  refresh(): void {
    this.folders.clear();
    this.opening.clear();
    for (const repository of this.byTop.values()) repository.refresh();
  }

  async of(folder: string): Promise<Repository | undefined> {
    const { holder } = this.folderAt(folder);
    return holder === undefined ? undefined : getOrCreate(this.opening, holder, () => this.open(holder));
  }

  /** Tells which of a file's markers are on lines that the branch has added or changed. */
  async onBranch(file: WorkingFile): Promise<BranchReply> {
    const repository = await this.of(dirname(file.path));
    return repository?.onBranch(this.pathIn(repository, file.path), file) ?? { of: () => false };
  }

  async authors(file: WorkingFile): Promise<GitReply<Authorship>> {
    const repository = await this.of(dirname(file.path));
    return repository?.authors(this.pathIn(repository, file.path), file) ?? { of: () => undefined };
  }

  /** The repository that this one is a submodule of, unless it was opened by itself. */
  async superprojectOf({ top }: Repository): Promise<Repository | undefined> {
    const isOpened = this.roots.some((root) => isInFolder(this.folderAt(root).real, top));
    const outer = isOpened ? undefined : await this.of(dirname(top));
    const staged =
      outer && (await this.git.text(outer.top, ['ls-files', '-z', '--stage', '--', this.pathIn(outer, top)]));
    return staged?.startsWith('160000') ? outer : undefined;
  }

  private pathIn({ top }: Repository, file: string): string {
    const path = pathFrom(top, join(this.folderAt(dirname(file)).real, basename(file)));
    // On macOS, Git converts file names to the composed normal form.
    return process.platform === 'darwin' ? path.normalize() : path;
  }

  private folderAt(folder: string): Folder {
    return getOrCreate(this.folders, folder, () => {
      const real = realPathOf(folder);
      // In a linked work tree or a submodule, `.git` is a file.
      if (existsSync(join(real, '.git'))) return { real, holder: real };
      return { real, holder: dirname(real) === real ? undefined : this.folderAt(dirname(real)).holder };
    });
  }

  private async open(holder: string): Promise<Repository | undefined> {
    const roots = this.roots.map((root) => this.folderAt(root).real);
    if (!roots.some((root) => isInFolder(holder, root) || this.folderAt(root).holder === holder)) return undefined;
    const known = this.byTop.get(holder);
    if (known) return known;
    const output = await this.git
      .text(holder, ['rev-parse', '--show-toplevel', '--git-dir', '--git-common-dir'])
      .catch((error: unknown) => {
        if (error instanceof GitError && error.message.includes('not a git repository')) return '';
        throw error;
      });
    const [top, ...gitFolders] = output.split('\n').flatMap((path) => (path ? realPathOf(resolve(holder, path)) : []));
    if (top === undefined) return undefined;
    const findBase = (repository: Repository): Promise<string | undefined> => this.findBase(repository);
    return getOrCreate(
      this.byTop,
      top,
      () => new Repository(this.git, top, [...new Set(gitFolders)], findBase, this.isStaged),
    );
  }

  /** A submodule's base is the commit that its superproject's base records for it. */
  private async findBase(repository: Repository): Promise<string | undefined> {
    const { top } = repository;
    const outer = await this.superprojectOf(repository);
    if (outer) return (await (await outer.sinceBase()).tree()).submodules.get(this.pathIn(outer, top));
    return repository.mergeBaseWith(this.baseOf(top)).catch((error: unknown) => {
      const isOneOfSeveral = this.all.length > 1;
      throw isOneOfSeveral && error instanceof GitError ? new GitError(`In ${basename(top)}: ${error.message}`) : error;
    });
  }
}

/** Differs once HEAD, the index or a ref has changed. Git replaces those files, which shows in their folders' times. */
export async function gitStampOf(gitFolders: readonly string[]): Promise<string> {
  const below = gitFolders.flatMap((folder) => {
    const refs = join(folder, 'refs');
    return [refs, ...[...walkFolders(refs)].flatMap(({ path, kind }) => (kind === 'folder' ? join(refs, path) : []))];
  });
  const folders = [...gitFolders, ...gitFolders.map((folder) => join(folder, 'reftable')), ...below];
  const stats = await Promise.all(folders.map((folder) => stat(folder).catch(() => undefined)));
  return stats.map((one) => one?.mtimeMs).join();
}
