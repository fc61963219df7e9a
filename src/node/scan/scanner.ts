import { realpath } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { Emitter } from '../../core/events';
import type { Finding } from '../../core/model/markers/marker';
import { emptyBatch, type ScanBatch } from '../../core/sources/scan/batch';
import { isEmptyPlan, patternNameAt } from '../../core/sources/scan/plan';
import type { ScanOptions } from '../../core/sources/scan/scan';
import { foldersFrom } from '../paths';
import { WorkerFailure } from '../workers/watchedWorker';
import type { KnownStamps } from './fileStamps';
import type { FolderSpec, WalkEntry, WalkResult, WorkerResults, WorkerTask } from './protocol';
import type { WorkerPool } from './workerPool';

const MAX_ENTRIES_PER_TASK = 500;
const MAX_ATTEMPTS = 3;

let jobs = 0;

/** Runs one folder's plan in a pool's workers. A rule that runs away is stopped for good, and the others go on. */
export class Scanner {
  private readonly stops = new Map<number, string>();
  private readonly ruleStopped = new Emitter();

  /** What to tell the user about each stopped rule, by its index in the plan. */
  readonly stopped: ReadonlyMap<number, string> = this.stops;
  readonly onDidStopRule = this.ruleStopped.event;

  constructor(
    private readonly pool: WorkerPool,
    readonly spec: FolderSpec,
  ) {}

  /** Scans a text as the file at `path`. A file that a walk would leave out has no findings. */
  async scanText(
    path: string,
    text: string,
    { withFixes = false, language }: Omit<ScanOptions, 'beforeRule'> = {},
  ): Promise<Finding[]> {
    return isEmptyPlan(this.spec.plan) ? [] : this.run(++jobs, { kind: 'text', path, text, withFixes, language });
  }

  /**
   * Scans the files at and under `paths`, of which none may be inside another. Leaving the loop cancels the rest.
   * Batches from before a rule was stopped may hold its findings.
   */
  async *walk(paths: readonly string[] = [''], known?: KnownStamps): AsyncGenerator<ScanBatch> {
    const { root, otherRoots, plan } = this.spec;
    if (root === undefined || isEmptyPlan(plan)) return;
    const realRoot = await realOrSame(root);
    const visited = new VisitedPaths(realRoot, await Promise.all(otherRoots.map(realOrSame)));
    const job = ++jobs;
    const step = (entries: WalkEntry[]) =>
      this.run(job, { kind: 'walk', root, realRoot, entries, visited: visited.all, known });

    // Links are followed last, so that a file is scanned under its real name if it has one in the folder.
    let entries = paths.map((path): WalkEntry => ({ path, real: join(realRoot, path), kind: 'unknown' }));
    while (entries.length > 0) {
      const { followed, refused } = visited.splitLinks(yield* walkInParallel(entries, this.pool.size, step));
      if (refused.length > 0) {
        yield { ...emptyBatch(), skipped: refused.map(({ path }) => ({ path, reason: 'linkedTwice' })) };
      }
      entries = followed;
    }
  }

  /** Runs `GitIgnores.changedAmong` in a worker, because listing a large index takes a while. */
  async changedByIndex(skipped: readonly string[], marked: readonly string[]): Promise<string[]> {
    return skipped.length + marked.length === 0 ? [] : this.run(++jobs, { kind: 'index', skipped, marked });
  }

  private async run<T extends WorkerTask>(job: number, task: T): Promise<WorkerResults[T['kind']]> {
    const request = () => ({ job, task, spec: this.spec, stopped: new Set(this.stops.keys()) });
    for (let deaths = 0; ;) {
      try {
        return await this.pool.run<T>(task.kind, request);
      } catch (error) {
        if (!(error instanceof WorkerFailure) || this.pool.isDisposed) throw error;
        if (error.ending !== 'timeout' && ++deaths < MAX_ATTEMPTS) continue;
        if (!error.pattern) throw error;
        // The engine's errors quote the whole pattern.
        const cause = error.message.replace(/^Invalid regular expression: .*: /s, '');
        this.stop(error.pattern.index, `${cause} in ${error.pattern.path}`);
        deaths = 0;
      }
    }
  }

  private stop(index: number, cause: string): void {
    if (this.stops.has(index)) return;
    const advice = 'Simplify the pattern, or leave that file out with "files".';
    this.stops.set(index, `${patternNameAt(this.spec.plan, index)} was stopped. ${cause}. ${advice}`);
    this.ruleStopped.fire();
  }
}

/** Runs up to `lanes` steps at once, until `pending` and everything below is walked. Returns the links found. */
async function* walkInParallel(
  pending: WalkEntry[],
  lanes: number,
  step: (entries: WalkEntry[]) => Promise<WalkResult>,
): AsyncGenerator<ScanBatch, WalkEntry[]> {
  const links: WalkEntry[] = [];
  const running = new Set<Promise<unknown>>();
  const finished: WalkResult[] = [];
  const launch = (): void => {
    while (pending.length > 0 && running.size < lanes) {
      const share = Math.min(Math.ceil(pending.length / lanes), MAX_ENTRIES_PER_TASK);
      const work: Promise<unknown> = step(pending.splice(-share)).then((result) => {
        running.delete(work);
        finished.push(result);
        for (const entry of result.rest) pending.push(entry);
      });
      // A failure surfaces in the race below, unless the walk was left before that.
      work.catch(() => undefined);
      running.add(work);
    }
  };

  launch();
  while (running.size > 0 || finished.length > 0) {
    if (finished.length === 0) await Promise.race(running);
    // Launch before yielding, so that the workers do not wait for the caller.
    launch();
    for (const result of finished.splice(0)) {
      for (const link of result.links) links.push(link);
      yield result.batch;
    }
  }
  return links;
}

function realOrSame(path: string): Promise<string> {
  return realpath(path).catch(() => path);
}

/** The real paths that a walk covers, so that no file is scanned a second time through a link. */
class VisitedPaths {
  readonly all: Set<string>;

  /** The roots must have their links resolved. */
  constructor(
    private readonly root: string,
    otherRoots: readonly string[],
  ) {
    this.all = new Set([root, ...otherRoots]);
  }

  /** Splits links into those to follow and the rest, with the same result in whatever order they were found. */
  splitLinks(links: readonly WalkEntry[]): { followed: WalkEntry[]; refused: WalkEntry[] } {
    const followed: WalkEntry[] = [];
    const refused: WalkEntry[] = [];
    const outerFirst = links.toSorted((a, b) => a.real.length - b.real.length || (a.path < b.path ? -1 : 1));
    for (const link of outerFirst) (this.claim(link.real) ? followed : refused).push(link);
    return { followed, refused };
  }

  private claim(real: string): boolean {
    const leadsBackUp = this.root.startsWith(real.endsWith(sep) ? real : real + sep);
    if (leadsBackUp || this.covers(real)) return false;
    this.all.add(real);
    return true;
  }

  private covers(real: string): boolean {
    return foldersFrom(real).some((path) => this.all.has(path));
  }
}
