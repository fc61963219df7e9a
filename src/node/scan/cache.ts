import type { FileFindings } from '../../core/scan/batch';
import { PathTree } from '../../core/scan/pathTree';
import { takingTurns } from '../../core/turns';
import { remove } from '../storage/heldFiles';
import { readCacheFile, writeCacheFile } from './cacheFile';
import { sharedStamps, type KnownStamps } from './stamps';

/**
 * What the files of a folder held on the disk. Each entry is true for its stamp whatever has happened since, so an old
 * or partial cache costs only time.
 */
export class ScanCache {
  private readonly marked = new PathTree<FileFindings>();
  private clean: readonly number[] = [];
  private readonly inTurn = takingTurns();

  /** @param key all that decides the findings besides the files: the program's version and the folder's spec */
  constructor(
    private readonly file: string,
    private readonly key: string,
  ) {}

  /** Returns the files with findings, and the stamps for the walk that verifies them. */
  async load(): Promise<{ marked: readonly FileFindings[]; known: KnownStamps } | undefined> {
    const content = await readCacheFile(this.file, this.key);
    if (!content) return undefined;
    const { clean, marked } = content;
    for (const entry of marked) this.marked.set(entry.path, entry);
    const stamps = marked.flatMap(({ stamp }) => stamp ?? []);
    return { marked, known: { clean: sharedStamps(clean), marked: sharedStamps(stamps) } };
  }

  get(path: string): FileFindings | undefined {
    return this.marked.get(path);
  }

  /** Takes the result of a whole pass over `paths`. Returns whether it is worth saving. */
  update(paths: readonly string[], marked: readonly FileFindings[], clean: readonly number[]): boolean {
    const hadAny = paths.map((path) => this.marked.deleteUnder(path)).includes(true);
    for (const entry of marked) this.marked.set(entry.path, entry);
    // A stamp does not tell its path, so only a full pass can tell which are out of date.
    if (paths.includes('')) this.clean = clean;
    return hadAny || marked.length > 0 || paths.includes('');
  }

  save(): Promise<void> {
    return this.inTurn(() => writeCacheFile(this.file, this.key, { clean: this.clean, marked: this.marked.values() }));
  }

  clear(): Promise<void> {
    this.update([''], [], []);
    return this.inTurn(() => remove(this.file));
  }
}
