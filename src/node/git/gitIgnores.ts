import ignore, { type Ignore } from 'ignore';
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { getOrCreate } from '../../core/collections';
import { splitLines } from '../../core/model/text/lines';
import { childPath, downTo, lastName, parentPath } from '../../core/paths';
import { foldersFrom, pathFrom } from '../paths';
import { gitFactsAt, gitProgram, gitText, type GitFacts, type GitProgram } from './settingsAndIndex';

/** The patterns in force in one folder, all written as if at the top of its repository. */
interface Scope {
  readonly patterns: Ignore;
  /** The folder's path in the repository. */
  readonly base: string;
  /** The patterns ignore the folder itself, so only what is tracked in it counts. */
  readonly isIgnored: boolean;
  readonly repository: GitFacts;
}

/** What Git ignores below a folder: no tracked file, and nothing outside a repository. Reads each ignore file once. */
export class GitIgnores {
  private readonly scopes = new Map<string, Scope | null>();

  constructor(
    private readonly root: string,
    private readonly git = gitProgram(),
  ) {}

  /** Tests an entry whose folder is not ignored. A folder that holds a tracked file is never ignored. */
  has(path: string, isFolder: boolean): boolean {
    return this.matches(path, isFolder) && !this.tracks(path, isFolder);
  }

  /** The outermost ignored folder above a path, or else the path if it is ignored. */
  outermostIgnored(path: string, isFolder: boolean): string | undefined {
    return downTo(path).find((step) => this.has(step, isFolder || step !== path));
  }

  /**
   * The paths to scan again after the index has changed.
   * @param skipped the files and folders that were skipped as ignored
   * @param marked the files that have markers
   */
  changedAmong(skipped: readonly string[], marked: readonly string[]): string[] {
    const nowTracked = skipped.filter((path) => this.tracks(path, true));
    const untracked = marked.filter((path) => !this.tracks(path, false));
    return [...nowTracked, ...untracked.flatMap((path) => this.outermostIgnored(path, false) ?? [])];
  }

  private tracks(path: string, isFolder: boolean): boolean {
    const scope = this.scopeOf(parentPath(path));
    return scope?.repository.tracks(childPath(scope.base, lastName(path)), isFolder) ?? false;
  }

  private matches(path: string, isFolder: boolean): boolean {
    const scope = this.scopeOf(parentPath(path));
    if (!scope) return false;
    return scope.isIgnored || scope.patterns.ignores(childPath(scope.base, lastName(path)) + (isFolder ? '/' : ''));
  }

  private scopeOf(path: string): Scope | null {
    return getOrCreate(this.scopes, path, () => {
      if (path === '') return scopeOfRoot(this.root, this.git);
      const outer = this.scopeOf(parentPath(path));
      return enter(outer && { ...outer, isIgnored: this.matches(path, true) }, join(this.root, path), this.git);
    });
  }
}

/** The index of the repository that holds a folder. It need not exist. */
export function indexFileOf(root: string): string | undefined {
  const top = repositoryOf(root);
  return top === undefined ? undefined : gitFactsAt(top, false).indexFile;
}

/** The ignore files that apply to a folder and are not among its working files. They need not exist. */
export function outerIgnoreFiles(root: string): string[] {
  const top = repositoryOf(root);
  if (top === undefined) return [];
  const above = stepsBetween(top, root).map((step) => join(top, parentPath(step), '.gitignore'));
  return [...gitFactsAt(top, gitProgram()).excludeFiles, ...above];
}

function scopeOfRoot(root: string, git: GitProgram): Scope | null {
  const top = repositoryOf(root);
  if (top === undefined) return null;
  const steps = stepsBetween(top, root);
  const scope = steps.reduce((outer, step) => enter(outer, join(top, step), git), enter(null, top, git));
  // Whoever opens an ignored folder wants to see what is in it.
  const reopened = steps.map((step) => `!/${escaped(step)}/`);
  return scope && extended(scope, reopened);
}

function enter(outer: Scope | null, folder: string, git: GitProgram): Scope | null {
  const scope = isRepository(folder)
    ? scopeOfTop(gitFactsAt(folder, git))
    : outer && { ...outer, base: childPath(outer.base, basename(folder)) };
  return scope && extended(scope, patternsIn(join(folder, '.gitignore'), scope.base));
}

function scopeOfTop(repository: GitFacts): Scope {
  const { excludeFiles, ignoresCase } = repository;
  const patterns = noPatterns(ignoresCase).add(excludeFiles.flatMap((file) => patternsIn(file, '')));
  return { patterns, base: '', isIgnored: false, repository };
}

function extended(scope: Scope, patterns: readonly string[]): Scope {
  if (patterns.length === 0) return scope;
  return { ...scope, patterns: noPatterns(scope.repository.ignoresCase).add(scope.patterns).add(patterns) };
}

function noPatterns(ignorecase: boolean): Ignore {
  return ignore({ ignorecase, allowRelativePaths: true });
}

/** Rewrites the patterns relative to the repository's top, so that an inner `!` can undo an outer file's pattern. */
function patternsIn(file: string, base: string): string[] {
  const lines = splitLines(gitText(file)).filter((line) => /[^\s!/]/.test(line) && !line.startsWith('#'));
  if (base === '') return lines;
  return lines.map((line) => {
    const sign = line.startsWith('!') ? '!' : '';
    const pattern = line.slice(sign.length);
    const isAnchored = pattern.trimEnd().slice(0, -1).includes('/');
    return `${sign}/${escaped(base)}/${isAnchored ? pattern.replace(/^\//, '') : `**/${pattern}`}`;
  });
}

function repositoryOf(folder: string): string | undefined {
  return foldersFrom(folder).find(isRepository);
}

function isRepository(folder: string): boolean {
  return existsSync(join(folder, '.git'));
}

function stepsBetween(top: string, folder: string): string[] {
  return downTo(pathFrom(top, folder));
}

/** A path as a pattern that matches only it. */
export function escaped(path: string): string {
  return path.replace(/[\\*?[\]]/g, '\\$&');
}
