import { getOrCreate } from '../../core/collections';
import { serialQueue } from '../../core/concurrency';
import { parseBlame, type Commit } from '../../core/model/history/blame';
import { explainPartialClone } from './blobs';
import { GitError, recordsOf, type Git } from './git';

/** Caches the blame of committed files. The caller overlays uncommitted changes, so typing and saving run no Git. */
export class Blames {
  private readonly byPath = new Map<string, Promise<Commit[]>>();
  private head: string | undefined;
  private wasShallow = false;
  private readonly inTurn = serialQueue();

  constructor(
    private readonly git: Git,
    private readonly top: string,
  ) {}

  /** Forgets the files that the commits between the last head and this one have touched. */
  moveTo(head: string | undefined, isShallow: boolean): Promise<void> {
    return this.inTurn(() => this.move(head, isShallow));
  }

  of(path: string): Promise<Commit[]> {
    return getOrCreate(this.byPath, path, () =>
      this.blame(path).then(parseBlame, (error: unknown) => {
        this.byPath.delete(path);
        return explainPartialClone(error);
      }),
    );
  }

  private async move(head: string | undefined, isShallow: boolean): Promise<void> {
    if (isShallow || this.wasShallow) {
      if (head !== this.head || isShallow !== this.wasShallow) this.byPath.clear();
    } else if (head !== this.head && this.byPath.size > 0) {
      const touched = head && this.head ? await this.touchedBy(`${this.head}...${head}`) : undefined;
      if (!touched || touched.includes('.mailmap')) this.byPath.clear();
      for (const path of touched ?? []) this.byPath.delete(path);
    }
    this.head = head;
    this.wasShallow = isShallow;
  }

  private async blame(path: string): Promise<string> {
    const run = (...options: string[]): Promise<string> =>
      this.git.text(this.top, [
        'blame',
        '--incremental',
        '--no-textconv',
        '--encoding=UTF-8',
        ...options,
        this.head ?? 'HEAD',
        '--',
        path,
      ]);
    // People set `blame.ignoreRevsFile` for all repositories, and Git fails in those that lack the file.
    return run().catch((error: unknown) => {
      if (error instanceof GitError && error.message.includes('object name list')) return run('--no-ignore-revs-file');
      throw error;
    });
  }

  private async touchedBy(range: string): Promise<string[] | undefined> {
    try {
      const input = await this.git.text(this.top, ['rev-list', range, '--']);
      const options = ['--stdin', '--no-commit-id', '--root', '-r', '-m', '-z', '--name-only', '--no-renames'];
      return recordsOf(await this.git.text(this.top, ['diff-tree', ...options], { input }));
    } catch {
      // The old head may be gone.
      return undefined;
    }
  }
}

/** The user, as `.mailmap` calls them. */
export interface GitUser {
  readonly name: string | undefined;
  readonly email: string | undefined;
}

export async function gitUserIn(git: Git, top: string): Promise<GitUser> {
  const setting = (key: string): Promise<string | undefined> => git.lookUp(top, ['config', '--get', key]);
  const { GIT_AUTHOR_NAME, GIT_AUTHOR_EMAIL } = process.env;
  const [name, email] = await Promise.all([
    GIT_AUTHOR_NAME ?? setting('user.name'),
    GIT_AUTHOR_EMAIL ?? setting('user.email'),
  ]);
  if (!email) return { name, email: undefined };
  const mapped = await git.text(top, ['check-mailmap', '--stdin'], { input: `${name ?? ''} <${email}>\n` });
  const bracket = mapped.indexOf('<');
  return {
    name: mapped.slice(0, bracket).trim() || undefined,
    email: mapped.slice(bracket + 1, mapped.indexOf('>', bracket)),
  };
}

/** The name counts too, since a forge commits under its own address. Undefined if the user has set neither. */
export function isBy({ name, email }: GitUser, commit: Commit): boolean | undefined {
  if (!name && !email) return undefined;
  return commit.email.toLowerCase() === email?.toLowerCase() || commit.author === name;
}
