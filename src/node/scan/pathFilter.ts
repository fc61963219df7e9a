import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { downTo } from '../../core/paths';
import type { SkippedPath, SkipReason } from '../../core/sources/scan/batch';
import { Exclusions } from '../../core/sources/scan/exclusions';
import { GitIgnores } from '../git/gitIgnores';
import type { FolderSpec } from './protocol';

/** Decides by their names which files and folders belong to a scan. */
export class PathFilter {
  private readonly exclusions: Exclusions;
  readonly gitIgnores: GitIgnores | undefined;

  constructor(private readonly spec: FolderSpec) {
    this.exclusions = new Exclusions(spec.exclude);
    this.gitIgnores = spec.root === undefined ? undefined : new GitIgnores(spec.root, spec.git);
  }

  /** Why an entry is left out, given that its folder is not. */
  skipReasonOf(path: string, isFolder: boolean): SkipReason | undefined {
    if (this.exclusions.has(path) || (!isFolder && this.isHiddenBySibling(path))) return 'excluded';
    if (isFolder && this.isExcludedSubmodule(path)) return 'submodule';
    return this.gitIgnores?.has(path, isFolder) ? 'gitignored' : undefined;
  }

  /** Tests a path and every folder above it. */
  admits(path: string, isFolder: boolean): boolean {
    return !this.outermostSkipped(path, isFolder);
  }

  /** The first folder or file that a walk from the top would skip on its way to a path. */
  outermostSkipped(path: string, isFolder: boolean): SkippedPath | undefined {
    for (const step of downTo(path)) {
      const reason = this.skipReasonOf(step, isFolder || step !== path);
      if (reason) return { path: step, reason };
    }
    return undefined;
  }

  /** In a submodule or a worktree, `.git` is a file that says where the repository is. */
  private isExcludedSubmodule(path: string): boolean {
    const { root, excludesSubmodules } = this.spec;
    if (!excludesSubmodules || root === undefined || path === '') return false;
    try {
      return statSync(join(root, path, '.git'), { throwIfNoEntry: false })?.isFile() ?? false;
    } catch {
      // The walk will say that the folder cannot be read.
      return false;
    }
  }

  private isHiddenBySibling(path: string): boolean {
    const { root } = this.spec;
    return root !== undefined && this.exclusions.siblingsHiding(path).some((other) => existsSync(join(root, other)));
  }
}
