import { availableParallelism } from 'node:os';
import { WatchedWorker, type WorkerLimits } from '../workers/watchedWorker';
import type { WorkerRequest, WorkerResults, WorkerTask } from './protocol';

const MAX_WORKERS = 4;
const IDLE_MILLISECONDS = 60_000;
/** Outside a rule, a worker may be waiting for a slow disk, so it gets this many times as long. */
const PATIENCE_OUTSIDE_RULES = 10;

type Thread = WatchedWorker<WorkerRequest, unknown>;

export interface PoolOptions {
  /** The bundle of worker.ts. */
  readonly script: string;
  readonly size?: number;
  /** How long one rule may run on one file. */
  readonly ruleMilliseconds?: number;
}

/** Worker threads that start when there is work, are replaced when they die, and end after a quiet minute. */
export class WorkerPool {
  private readonly idle: Thread[] = [];
  private readonly busy = new Set<Thread>();
  private readonly queue: (() => void)[] = [];
  private idleTimer: NodeJS.Timeout | undefined;
  private running = 0;

  readonly size: number;
  isDisposed = false;

  constructor(private readonly options: PoolOptions) {
    this.size = options.size ?? Math.min(Math.max(availableParallelism(), 2), MAX_WORKERS);
  }

  /**
   * Texts go before walks, because someone is waiting for them. Rejects with a `WorkerFailure` if the worker dies.
   * @param request called once a worker is free, so that the request is up to date
   */
  async run<T extends WorkerTask>(kind: T['kind'], request: () => WorkerRequest<T>): Promise<WorkerResults[T['kind']]> {
    if (this.running < this.size) this.running++;
    else
      await new Promise<void>((resolve) => (kind === 'text' ? this.queue.unshift(resolve) : this.queue.push(resolve)));
    try {
      return (await this.serve(request())) as WorkerResults[T['kind']];
    } finally {
      const next = this.queue.shift();
      if (next) next();
      else this.running--;
    }
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.idleTimer);
    this.end([...this.idle.splice(0), ...this.busy]);
  }

  private async serve(request: WorkerRequest): Promise<unknown> {
    if (this.isDisposed) throw new Error('The scan was shut down.');
    const thread = this.take();
    this.busy.add(thread);
    try {
      return await thread.ask(request);
    } finally {
      this.busy.delete(thread);
      this.idle.push(thread);
      clearTimeout(this.idleTimer);
      this.idleTimer = setTimeout(() => this.end(this.idle.splice(0)), IDLE_MILLISECONDS).unref();
    }
  }

  private take(): Thread {
    const thread = this.idle.pop();
    if (!thread) return new WatchedWorker(this.options.script, limitsOf(this.options));
    return thread.isAlive ? thread : this.take();
  }

  private end(threads: readonly Thread[]): void {
    for (const thread of threads) thread.end(new Error('The worker was no longer needed'));
  }
}

function limitsOf({ ruleMilliseconds = 3000 }: PoolOptions): WorkerLimits {
  const milliseconds = ruleMilliseconds * PATIENCE_OUTSIDE_RULES;
  const suspects = 'on a slow disk or on a "firstLine" pattern of markers.json';
  const message = `A worker was stuck for more than ${milliseconds / 1000} seconds, ${suspects}`;
  return { patternMilliseconds: ruleMilliseconds, otherwise: { milliseconds, message } };
}
