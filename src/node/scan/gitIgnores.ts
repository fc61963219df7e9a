import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { getOrCreate } from '../../core/collections';
import { splitLines } from '../../core/text/lines';
import { childPath, lastName, lineageOf, parentPath } from '../../core/text/paths';
import { excludeFilesOf, gitText } from './gitConfig';
import ignore, { type Ignore } from 'ignore';

/** The patterns in force in one folder, all written as if at the top of its repository. */
interface Scope {
  readonly patterns: Ignore;
  /** The folder's path in the repository. */
  readonly base: string;
}

/** What git ignores below a folder. Outside a repository that is nothing. Each file is read once. */
export class GitIgnores {
  private readonly scopes = new Map<string, Scope | null>();

  constructor(private readonly root: string) {}

  /** Tests an entry whose folder is not ignored. */
  has(path: string, isFolder: boolean): boolean {
    const scope = this.scopeOf(parentPath(path));
    if (!scope) return false;
    return scope.patterns.ignores(childPath(scope.base, lastName(path)) + (isFolder ? '/' : ''));
  }

  private scopeOf(path: string): Scope | null {
    return getOrCreate(this.scopes, path, () =>
      path === ''
        ? scopeOfRoot(this.root)
        : enter(this.scopeOf(parentPath(path)), join(this.root, path), lastName(path)),
    );
  }
}

/** The files, present or not, that say what is ignored in a folder from outside its working files. */
export function outerIgnoreFiles(root: string): string[] {
  const top = repositoryOf(root);
  if (top === undefined) return [];
  const above = stepsBetween(top, root).map((step) => join(top, parentPath(step), '.gitignore'));
  return [...excludeFilesOf(top), ...above];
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
  let scope = outer && { patterns: outer.patterns, base: childPath(outer.base, name) };
  if (isRepository(folder)) {
    scope = { patterns: noPatterns().add(excludeFilesOf(folder).flatMap((file) => patternsIn(file, ''))), base: '' };
  }
  return scope && extended(scope, patternsIn(join(folder, '.gitignore'), scope.base));
}

function extended(scope: Scope, patterns: readonly string[]): Scope {
  if (patterns.length === 0) return scope;
  return { base: scope.base, patterns: noPatterns().add(scope.patterns).add(patterns) };
}

function noPatterns(): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true });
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
