import { getOrCreate } from '../../collections';
import { attributeText } from '../../model/markers/marker';
import type { Baseline, BaselineEntry } from './baseline';
import { idsIn, pairsIn } from './fileMatching';
import { withSuppressed, type FileProblems } from './problems';
import { endsOfPath, formerPathsOf } from './renamedFiles';

/** A baseline's entries under today's paths. An entry that counts several problems may have a part in both lists. */
export interface SplitEntries {
  readonly matched: readonly BaselineEntry[];
  readonly unmatched: readonly BaselineEntry[];
}

/** Which problems of a folder its baseline knows. The command line updates it once, and the editor as files change. */
export class BaselineMatches<Key> {
  /** By file, which of each entry's problems it has. */
  private readonly found = new Map<Key, { entry: BaselineEntry; index: number }[]>();
  /** The files with problems and no entries of their own, each of which may be a missing one that was renamed. */
  private readonly unrecorded = new Map<Key, { file: FileProblems; whole: FileProblems }>();
  /** By file, the paths that its unresolved findings may mean. */
  private readonly unresolved = new Map<Key, string[]>();
  private missing: ReadonlySet<string> | undefined;
  private formerPaths = new Map<string, string>();

  /** @param recordedPathOf the baseline's spelling of a file's path */
  constructor(
    readonly baseline: Baseline,
    readonly recordedPathOf: (path: string) => string = (path) => path,
  ) {}

  /**
   * Gives the ids of the known problems, for these files and for others that have gained or lost a former path.
   * @param missing the baseline's paths that no longer exist: a new set whenever they change
   */
  update(files: ReadonlyMap<Key, FileProblems>, missing: ReadonlySet<string>): Map<Key, Set<string>> {
    const due = new Map(files);
    let mayBeRenamed = missing !== this.missing;
    this.missing = missing;
    for (const [key, file] of files) {
      const whole = withSuppressed(file);
      const isUnrecorded = whole.markers.length > 0 && !this.baseline.has(this.recordedPathOf(file.path));
      mayBeRenamed = this.unrecorded.delete(key) || isUnrecorded || mayBeRenamed;
      if (isUnrecorded) this.unrecorded.set(key, { file, whole });
    }

    const before = this.formerPaths;
    if (mayBeRenamed) {
      const candidates = missing.size > 0 ? [...this.unrecorded.values()].map(({ whole }) => whole) : [];
      this.formerPaths = formerPathsOf(candidates, new Map([...this.baseline].filter(([path]) => missing.has(path))));
      for (const [key, { file }] of this.unrecorded)
        if (before.get(file.path) !== this.formerPaths.get(file.path)) due.set(key, file);
    }
    return new Map([...due].map(([key, file]) => [key, this.match(key, file)]));
  }

  private match(key: Key, file: FileProblems): Set<string> {
    const entries = this.baseline.get(this.formerPaths.get(file.path) ?? this.recordedPathOf(file.path)) ?? [];
    const [pairs, whole] = [pairsIn(file, entries), withSuppressed(file)];
    const found = (whole === file ? pairs : pairsIn(whole, entries)).map(({ entry, index }) => ({ entry, index }));
    if (found.length > 0) this.found.set(key, found);
    else this.found.delete(key);
    const unresolved = unresolvedPathsIn(whole);
    if (unresolved.length > 0) this.unresolved.set(key, unresolved);
    else this.unresolved.delete(key);
    return idsIn(pairs);
  }

  split(): SplitEntries {
    const indexes = new Map<BaselineEntry, Set<number>>();
    for (const { entry, index } of [...this.found.values()].flat())
      getOrCreate(indexes, entry, () => new Set()).add(index);
    const newPaths = new Map([...this.formerPaths].map(([path, former]) => [former, path]));
    // A report from before a rename still has the problems, under a path that is gone.
    const reported = new Set([...this.unresolved.values()].flat().filter((path) => this.missing?.has(path)));
    const partsThat = (areFound: boolean): BaselineEntry[] =>
      [...this.baseline.values()].flat().flatMap((entry) => {
        const path = newPaths.get(entry.path) ?? entry.path;
        if (reported.has(path)) return areFound ? entry : [];
        const found = indexes.get(entry) ?? new Set();
        const count = areFound ? found.size : entry.count - found.size;
        if (count === 0) return [];
        const contexts = entry.contexts.filter((_, index) => found.has(index) === areFound);
        return { ...entry, path, count, contexts };
      });
    return { matched: partsThat(true), unmatched: partsThat(false) };
  }
}

/** Each end of the paths for which no file was found. */
function unresolvedPathsIn({ markers }: FileProblems): string[] {
  const written = markers.flatMap((marker) => (marker.details?.isUnresolved && attributeText(marker, 'path')) || []);
  return [...new Set(written)].flatMap((path) => endsOfPath(path.replaceAll('\\', '/')));
}
