import { join } from 'node:path';
import { newestOf, type Commit } from '../../core/model/history/blame';
import type { Authorship, BranchReply, GitReply } from '../../core/model/history/history';
import { lineSpanOf, WHOLE_FILE } from '../../core/model/history/lineOrigins';
import type { Marker } from '../../core/model/markers/marker';
import { isNotebookPath } from '../../core/model/markers/notebookCells';
import { fileLinesOf } from '../../core/model/notebooks/cellSources';
import { ago } from '../../core/model/text/wording';
import { Blames, gitUserIn, isBy, type GitUser } from './blames';
import { Blobs } from './blobs';
import { CommitComparison } from './commitComparison';
import type { Git } from './git';
import { commitOf, isShallow, mergeBaseOf, SHALLOW_BLAME } from './mergeBase';
import { textIn, type WorkingFile } from './workingFiles';

const NO_IDENTITY = 'Git does not know who you are. Set user.email with "git config".';

interface Head {
  readonly comparison: CommitComparison;
  readonly user: GitUser;
  readonly isShallow: boolean;
}

/** One working tree. Results are cached until `refresh`, which keeps those that are still valid. */
export class Repository {
  private readonly blobs: Blobs;
  private readonly blames: Blames;
  private readonly comparisons: { base?: CommitComparison; head?: CommitComparison } = {};
  private base: Promise<CommitComparison> | undefined;
  private head: Promise<Head> | undefined;

  /** @param gitFolders where its HEAD, index and refs are */
  constructor(
    private readonly git: Git,
    readonly top: string,
    readonly gitFolders: readonly string[],
    private readonly findBase: (repository: Repository) => Promise<string | undefined>,
    private readonly isStaged: boolean,
  ) {
    this.blobs = new Blobs(git, top);
    this.blames = new Blames(git, top);
  }

  refresh(): void {
    this.base = this.head = undefined;
  }

  mergeBaseWith(ref: string | undefined): Promise<string | undefined> {
    return mergeBaseOf(this.git, this.top, ref);
  }

  /** The comparison with the commit where the branch began. */
  sinceBase(): Promise<CommitComparison> {
    return (this.base ??= this.findBase(this).then((commit) => this.compare('base', commit)));
  }

  async onBranch(path: string, file: WorkingFile): Promise<BranchReply> {
    const origin = await (await this.sinceBase()).originOf(path, file);
    if (!('path' in origin)) return { of: () => origin.kind === 'new' };
    const lines = origin.kind === 'compared' ? origin.lines : undefined;
    return {
      of: (marker) => lines?.isNew(marker) ?? false,
      base: {
        top: this.top,
        path: join(this.top, origin.path),
        lineOf: (marker) => (lines ? lines.originsOf(marker)?.[0] : lineSpanOf(marker)?.first) ?? WHOLE_FILE,
        deletedLinesLike: (marker) => lines?.deletedLinesLike(marker) ?? [],
      },
    };
  }

  async authors(path: string, file: WorkingFile): Promise<GitReply<Authorship>> {
    const { comparison, user, isShallow } = await (this.head ??= this.readHead());
    const origin = await comparison.originOf(path, file);
    const uncommitted = { author: user.name ?? 'You', age: 'not committed', isMine: true };
    if (!('path' in origin)) return { of: () => (origin.kind === 'new' ? uncommitted : undefined) };

    const inFile = await this.blames.of(origin.path);
    const commits = isNotebookPath(path) ? await this.inCells(inFile, origin.path, comparison, file) : inFile;
    const isCutOff = (commit: Commit): boolean => isShallow && commit.isBoundary;
    const now = Date.now();
    const authorshipOf = (commit: Commit | undefined): Authorship | undefined => {
      if (!commit) return undefined;
      if (isCutOff(commit)) return { author: '', age: '', isMine: undefined };
      return { author: commit.author, time: commit.time, age: ago(now - commit.time), isMine: isBy(user, commit) };
    };
    const at = (line: number): Commit | undefined => commits[Math.min(line, commits.length - 1)];
    const of = (marker: Marker): Authorship | undefined => {
      if (origin.kind === 'compared') {
        if (origin.lines.isNew(marker)) return uncommitted;
        return authorshipOf(newestOf(Array.from(origin.lines.originsOf(marker) ?? commits.keys(), at)));
      }
      const span = lineSpanOf(marker);
      return authorshipOf(newestOf(span ? [at(span.first), ...commits.slice(span.first, span.last + 1)] : commits));
    };
    const hasNoUser = !user.name && !user.email;
    return { of, doubt: inFile.some(isCutOff) ? SHALLOW_BLAME : hasNoUser ? NO_IDENTITY : undefined };
  }

  /** Maps the blame of a notebook's JSON lines to the lines of its cells. */
  private async inCells(
    commits: Commit[],
    path: string,
    comparison: CommitComparison,
    file: WorkingFile,
  ): Promise<(Commit | undefined)[]> {
    const id = (await comparison.tree()).files.get(path);
    const lines = fileLinesOf((id && textIn(await this.blobs.read(id), file)) ?? '');
    return lines.length > 0 ? lines.map((line) => commits[line]) : commits;
  }

  private async readHead(): Promise<Head> {
    const { git, top } = this;
    const [commit, user, shallow] = await Promise.all([
      commitOf(git, top, 'HEAD'),
      gitUserIn(git, top),
      isShallow(git, top),
    ]);
    await this.blames.moveTo(commit, shallow);
    return { comparison: this.compare('head', commit), user, isShallow: shallow };
  }

  private compare(role: 'base' | 'head', commit: string | undefined): CommitComparison {
    const last = this.comparisons[role];
    const comparison =
      last && last.commit === commit
        ? last
        : new CommitComparison(this.git, this.top, this.blobs, commit, this.isStaged);
    comparison.refresh();
    return (this.comparisons[role] = comparison);
  }
}
