import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { getOrCreate } from '../../core/collections';
import { splitLines } from '../../core/text/lines';
import { childPath, lastName, lineageOf, parentPath } from '../../core/text/paths';
import { gitText, repositoryAt } from './gitConfig';
import { TrackedFiles } from './trackedFiles';
import ignore, { type Ignore } from 'ignore';

/** The patterns in force in one folder, all written as if at the top of its repository. */
interface Scope {
  readonly patterns: Ignore;
  /** The folder's path in the repository. */
  readonly base: string;
  /** The patterns ignore the folder itself, so only what is tracked in it counts. */
  readonly isIgnored: boolean;
  readonly ignoresCase: boolean;
  readonly tracked: TrackedFiles;
}

/** What git ignores below a folder: nothing that it tracks, and nothing outside a repository. Each file is read once. */
export class GitIgnores {
  private readonly scopes = new Map<string, Scope | null>();

  constructor(private readonly root: string) {}

  /** Tests an entry whose folder is not ignored. A folder with a tracked file in it is not. */
  has(path: string, isFolder: boolean): boolean {
    return this.matches(path, isFolder) && !this.tracks(path, isFolder);
  }

  /** The path itself or the first folder on the way to it, if that is ignored. */
  outermostIgnored(path: string, isFolder: boolean): string | undefined {
    return lineageOf(path).find((step) => this.has(step, isFolder || step !== path));
  }

  tracks(path: string, isFolder: boolean): boolean {
    const scope = this.scopeOf(parentPath(path));
    return scope?.tracked.has(childPath(scope.base, lastName(path)), isFolder) ?? false;
  }

  private matches(path: string, isFolder: boolean): boolean {
    const scope = this.scopeOf(parentPath(path));
    if (!scope) return false;
    return scope.isIgnored || scope.patterns.ignores(childPath(scope.base, lastName(path)) + (isFolder ? '/' : ''));
  }

  private scopeOf(path: string): Scope | null {
    return getOrCreate(this.scopes, path, () => {
      if (path === '') return scopeOfRoot(this.root);
      const outer = this.scopeOf(parentPath(path));
      return enter(outer && { ...outer, isIgnored: this.matches(path, true) }, join(this.root, path), lastName(path));
    });
  }
}

/** The index, present or not, of the repository that a folder is in. */
export function indexFileOf(root: string): string | undefined {
  const top = repositoryOf(root);
  return top === undefined ? undefined : repositoryAt(top).indexFile;
}

/** The files, present or not, that say what is ignored in a folder from outside its working files. */
export function outerIgnoreFiles(root: string): string[] {
  const top = repositoryOf(root);
  if (top === undefined) return [];
  const above = stepsBetween(top, root).map((step) => join(top, parentPath(step), '.gitignore'));
  return [...repositoryAt(top).excludeFiles, ...above];
}

function scopeOfRoot(root: string): Scope | null {
  const top = repositoryOf(root);
  if (top === undefined) return null;
  const steps = stepsBetween(top, root);
  const scope = steps.reduce((outer, step) => enter(outer, join(top, step), lastName(step)), enter(null, top, ''));
  // Whoever opens an ignored folder wants to see what is in it.
  const reopened = steps.map((step) => `!/${escaped(step)}/`);
  return scope && extended(scope, reopened);
}

function enter(outer: Scope | null, folder: string, name: string): Scope | null {
  const scope = isRepository(folder) ? scopeOfTop(folder) : outer && { ...outer, base: childPath(outer.base, name) };
  return scope && extended(scope, patternsIn(join(folder, '.gitignore'), scope.base));
}

function scopeOfTop(top: string): Scope {
  const repository = repositoryAt(top);
  const { excludeFiles, ignoresCase } = repository;
  const patterns = noPatterns(ignoresCase).add(excludeFiles.flatMap((file) => patternsIn(file, '')));
  return { patterns, base: '', isIgnored: false, ignoresCase, tracked: new TrackedFiles(repository) };
}

function extended(scope: Scope, patterns: readonly string[]): Scope {
  if (patterns.length === 0) return scope;
  return { ...scope, patterns: noPatterns(scope.ignoresCase).add(scope.patterns).add(patterns) };
}

function noPatterns(ignorecase: boolean): Ignore {
  return ignore({ ignorecase, allowRelativePaths: true });
}

/** One list for a whole repository lets an inner `!` take back a folder that an outer file ignores. */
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
  if (isRepository(folder)) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}

function isRepository(folder: string): boolean {
  return existsSync(join(folder, '.git'));
}

function stepsBetween(top: string, folder: string): string[] {
  return lineageOf(relative(top, folder).replaceAll(sep, '/'));
}

function escaped(path: string): string {
  return path.replace(/[\\*?[\]]/g, '\\$&');
}
