import { createHash } from 'node:crypto';
import { readFileSync, statSync, type BigIntStats } from 'node:fs';
import { join } from 'node:path';
import { getOrCreate } from '../../core/collections';
import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import { compileGlobs } from '../../core/globs';
import { stampOf, UNSEEN } from '../../core/sources/tools/inputs';
import { attempt } from '../../core/unknownValues';
import { forEachSliced } from '../forEachSliced';
import { versionIn } from './inputFiles';
import { installedVersionOf } from './installedVersion';
import { ignoredFilesOf, projectFilesOf } from './projectFiles';

/** A larger file counts as changed whenever it is written. */
const MAX_HASHED_BYTES = 16 * 2 ** 20;

/** A workspace folder's files at one moment, shared by all its checks. Each file is looked at once. */
export class FolderSnapshot {
  private readonly stats = new Map<string, BigIntStats | undefined>();
  private readonly versions = new Map<string, string>();
  private readonly installed = new Map<string, string>();
  private readonly matches = new Map<string, Promise<string[]>>();
  private ignored: Promise<string[]> | undefined;
  /** When the latest of the files that were looked at was written. */
  lastWrite = 0;

  /** @param paths the files that Git does not ignore, from `root` */
  private constructor(
    readonly root: string,
    readonly paths: readonly string[],
    private readonly takenAt: number,
  ) {}

  static async take(root: string): Promise<FolderSnapshot> {
    const takenAt = Date.now();
    return new FolderSnapshot(root, await projectFilesOf(root, () => true), takenAt);
  }

  /** For the versions of given files. */
  static withoutListing(root: string): FolderSnapshot {
    return new FolderSnapshot(root, [], Date.now());
  }

  /**
   * The paths that match some globs. None if there are no globs.
   * @param among `ignored` is for the files that Git ignores, such as generated code
   */
  matching(globs: readonly string[], among: 'listed' | 'ignored' = 'listed'): Promise<string[]> {
    return getOrCreate(this.matches, JSON.stringify([globs, among]), async () => {
      if (globs.length === 0) return [];
      const all =
        among === 'listed' ? this.paths : await (this.ignored ??= ignoredFilesOf(this.root, new Set(this.paths)));
      const [isMatch, found] = [compileGlobs(globs), new Array<string>()];
      await forEachSliced(all, (path) => isMatch(path) && found.push(path));
      return found;
    });
  }

  fileAt(path: string): string {
    return join(this.root, path);
  }

  /** See `installedVersionOf`. */
  installedFor(check: CheckDeclaration, interpreter: string | undefined): string {
    const key = JSON.stringify([check.command, check.cwd, interpreter]);
    return getOrCreate(this.installed, key, () => installedVersionOf(check, this.root, interpreter));
  }

  has(file: string): boolean {
    return this.statsOf(file) !== undefined;
  }

  /**
   * As in `VersionRecord`. Undefined if there is no such file.
   * @param known an earlier version, which saves reading a file that has not been written since
   * @param isAfterRun a file that was not looked at before a run may have been written during it
   */
  versionOf(file: string, known: string | undefined, isAfterRun = false): string | undefined {
    const stats = this.statsOf(file);
    const read = (found: BigIntStats): string => {
      const stamp = versionIn(found);
      if (known !== undefined && stampOf(known) === stamp) return known;
      if (isAfterRun && found.ctimeMs >= this.takenAt) return UNSEEN;
      const bytes = found.size > MAX_HASHED_BYTES ? undefined : attempt(() => readFileSync(file));
      return `${stamp}|${hashOf(bytes ?? stamp)}`;
    };
    return stats && getOrCreate(this.versions, file, () => read(stats));
  }

  private statsOf(file: string): BigIntStats | undefined {
    if (this.stats.has(file)) return this.stats.get(file);
    const found = attempt(() => statSync(file, { bigint: true, throwIfNoEntry: false }));
    const stats = found?.isFile() ? found : undefined;
    this.stats.set(file, stats);
    this.lastWrite = Math.max(this.lastWrite, Number(stats?.ctimeMs ?? 0));
    return stats;
  }
}

export function hashOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('base64').slice(0, 22);
}
