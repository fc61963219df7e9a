import { serialQueue } from '../../core/concurrency';
import type { FileFindings } from '../../core/sources/scan/batch';
import { PathTree } from '../../core/sources/scan/pathTree';
import { CacheFile } from '../storage/cacheFile';
import { sharedStamps, type KnownStamps } from './fileStamps';

const MAX_CACHE_BYTES = 128 * 1024 * 1024;

/** The stamps of the files without findings, and then each file with findings. */
type Stored = [clean?: readonly number[], ...marked: FileFindings[]];

/**
 * The findings of a folder's saved files. An entry is used only while its file has the same stamp, so an old or partial
 * cache costs only time.
 */
export class ScanCache {
  private readonly marked = new PathTree<FileFindings>();
  private clean: readonly number[] = [];
  private readonly inTurn = serialQueue();
  private readonly file: CacheFile<Stored[number]>;

  /** @param key all that decides the findings besides the files: the program's version and the folder's spec */
  constructor(path: string, key: string) {
    this.file = new CacheFile(path, key);
  }

  /** Returns the files with findings, and the stamps for the walk that verifies them. */
  async load(): Promise<{ marked: readonly FileFindings[]; known: KnownStamps } | undefined> {
    const [clean, ...marked] = (await this.file.read()) as Stored;
    if (!clean) return undefined;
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
    return this.inTurn(() => this.file.write([this.clean, ...this.marked.values()], MAX_CACHE_BYTES));
  }

  clear(): Promise<void> {
    this.update([''], [], []);
    return this.inTurn(() => this.file.remove());
  }
}
