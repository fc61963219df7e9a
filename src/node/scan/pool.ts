import { availableParallelism } from 'node:os';
import type { Request, Results, Task } from './protocol';
import { Thread } from './thread';

const MAX_WORKERS = 4;
const IDLE_MILLISECONDS = 60_000;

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
  private retirement: NodeJS.Timeout | undefined;
  private turns = 0;

  readonly size: number;
  isDisposed = false;

  constructor(private readonly options: PoolOptions) {
    this.size = options.size ?? Math.min(Math.max(availableParallelism(), 2), MAX_WORKERS);
  }

  /**
   * Texts go before walks, because someone is waiting for them. Rejects with a `WorkerFailure` if the worker dies.
   * @param request called when a worker is free, so that it can say what holds by then
   */
  async run<T extends Task>(kind: T['kind'], request: () => Request<T>): Promise<Results[T['kind']]> {
    if (this.turns < this.size) this.turns++;
    else
      await new Promise<void>((resolve) => (kind === 'text' ? this.queue.unshift(resolve) : this.queue.push(resolve)));
    try {
      return (await this.serve(request())) as Results[T['kind']];
    } finally {
      const next = this.queue.shift();
      if (next) next();
      else this.turns--;
    }
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.retirement);
    this.end([...this.idle.splice(0), ...this.busy]);
  }

  private async serve(request: Request): Promise<unknown> {
    if (this.isDisposed) throw new Error('The scan was shut down.');
    const thread = this.take();
    this.busy.add(thread);
    try {
      return await thread.serve(request);
    } finally {
      this.busy.delete(thread);
      this.idle.push(thread);
      clearTimeout(this.retirement);
      this.retirement = setTimeout(() => this.end(this.idle.splice(0)), IDLE_MILLISECONDS).unref();
    }
  }

  private take(): Thread {
    const thread = this.idle.pop();
    if (!thread) return new Thread(this.options.script, this.options.ruleMilliseconds ?? 3000);
    return thread.isAlive ? thread : this.take();
  }

  private end(threads: readonly Thread[]): void {
    for (const thread of threads) thread.end('The worker was no longer needed');
  }
}
