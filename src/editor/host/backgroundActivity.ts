import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Disposable } from '../../core/events';

/** Work that waits for a pause. It counts as pending from the moment that it is scheduled. */
export interface Debounced extends Disposable {
  /** Runs the work once the delay has passed. Further calls meanwhile change nothing, so it cannot starve. */
  schedule(): void;
  /** Like `schedule`, but starts the delay again. */
  postpone(): void;
  /** Runs the work now, if it is scheduled. */
  flush(): void;
}

/** Tracks all background work, so that `whenIdle` can wait for it and no failure goes unlogged. */
export class BackgroundActivity {
  private readonly running = new Set<Promise<unknown>>();
  private readonly followUps = new Set<Promise<unknown>>();
  private readonly aside = new Set<Promise<unknown>>();
  private readonly scheduled = new Set<Debounced>();
  private readonly probes = new Set<() => PromiseLike<unknown>>();

  constructor(private readonly onError: (error: unknown) => void) {}

  /** Counts work as pending until it settles. A failure is logged. */
  run(work: PromiseLike<unknown>): void {
    this.track(work, this.running);
  }

  /** For work that may take minutes, and that no other work should wait for. Only `whenIdle` does. */
  runAside(work: PromiseLike<unknown>): void {
    this.track(work, this.aside);
  }

  debounce(delay: number, work: () => unknown): Debounced {
    let timer: NodeJS.Timeout | undefined;
    const cancel = (): boolean => {
      clearTimeout(timer);
      return this.scheduled.delete(debounced);
    };
    const debounced: Debounced = {
      schedule: () => {
        if (!this.scheduled.has(debounced)) debounced.postpone();
      },
      postpone: () => {
        clearTimeout(timer);
        timer = setTimeout(() => debounced.flush(), delay);
        this.scheduled.add(debounced);
      },
      flush: () => {
        if (cancel()) this.run(new Promise((resolve) => resolve(work())));
      },
      dispose: cancel,
    };
    return debounced;
  }

  /**
   * Adds a check that `whenIdle` runs first, to find work that no event has announced yet, such as a change on disk.
   */
  addProbe(probe: () => PromiseLike<unknown>): Disposable {
    this.probes.add(probe);
    return { dispose: () => this.probes.delete(probe) };
  }

  /** Runs work once all else is quiet. `whenIdle` waits for it too. A failure is logged. */
  followUp<T>(work: () => Promise<T>): Promise<T | undefined> {
    const settled: Promise<T | undefined> = this.whenQuiet()
      .then(work)
      .catch((error: unknown) => {
        this.onError(error);
        return undefined;
      })
      .finally(() => this.followUps.delete(settled));
    this.followUps.add(settled);
    return settled;
  }

  /** Undefined if no follow-up is pending. */
  whenFollowedUp(): Promise<unknown> | undefined {
    return this.followUps.size > 0 ? Promise.all(this.followUps) : undefined;
  }

  async whenIdle(): Promise<void> {
    for (const probe of this.probes) this.run(probe());
    do {
      await Promise.all([...this.followUps, ...this.aside]);
      await this.whenQuiet();
    } while (this.followUps.size + this.aside.size > 0);
  }

  /** Runs the scheduled work now, and waits for it and all work that it starts. Does not wait for follow-ups. */
  async whenQuiet(): Promise<void> {
    do {
      for (const debounced of [...this.scheduled]) debounced.flush();
      await Promise.all(this.running);
      await nextTurn();
    } while (this.running.size > 0 || this.scheduled.size > 0);
  }

  private track(work: PromiseLike<unknown>, among: Set<Promise<unknown>>): void {
    const settled: Promise<unknown> = Promise.resolve(work)
      .catch(this.onError)
      .finally(() => among.delete(settled));
    among.add(settled);
  }
}
