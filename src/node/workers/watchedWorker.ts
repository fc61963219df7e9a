import { Worker } from 'node:worker_threads';
import { messageOf } from '../../core/unknownValues';
import { Heartbeat, type RunningPattern } from './heartbeat';

/** The watchdog counts checks, not time, so that a computer's sleep is not blamed on a pattern. */
const CHECKS_BEFORE_STOP = 6;

export interface WorkerLimits {
  /** How long a pattern may run without a heartbeat. */
  readonly patternMilliseconds: number;
  /** The limit while no pattern runs, and the message for exceeding it. There is none by default. */
  readonly otherwise?: { readonly milliseconds: number; readonly message: string };
}

/** A worker ended before it answered. */
export class WorkerFailure extends Error {
  constructor(
    message: string,
    readonly pattern: RunningPattern | undefined,
    readonly ending: 'error' | 'timeout' | { readonly exitCode: number },
  ) {
    super(message);
  }
}

/** A worker thread that answers one request at a time, and is ended when its heartbeat stops. */
export class WatchedWorker<Request, Reply> {
  private readonly heartbeat = new Heartbeat();
  private readonly worker: Worker;
  private waiting: { resolve(reply: Reply): void; reject(reason: unknown): void } | undefined;

  isAlive = true;

  /** @param script a bundle that makes a `Heartbeat` from its `workerData` */
  constructor(
    script: string,
    private readonly limits: WorkerLimits,
  ) {
    this.worker = new Worker(script, { workerData: this.heartbeat.memory, execArgv: [] });
    this.worker.on('message', (reply: Reply) => this.waiting?.resolve(reply));
    this.worker.on('error', (error) => this.fail(messageOf(error), 'error'));
    this.worker.on('exit', (exitCode) => this.fail(`The worker ended with code ${exitCode}`, { exitCode }));
    // During a request, the watchdog's timer keeps the process alive.
    this.worker.unref();
  }

  /** Rejects with a `WorkerFailure`, or with the reason given to `end`. */
  async ask(request: Request): Promise<Reply> {
    const watchdog = this.watch();
    try {
      return await new Promise((resolve, reject) => {
        this.waiting = { resolve, reject };
        this.worker.postMessage(request);
      });
    } finally {
      clearInterval(watchdog);
      this.waiting = undefined;
    }
  }

  end(reason?: unknown): void {
    this.isAlive = false;
    this.waiting?.reject(reason);
    void this.worker.terminate();
  }

  private fail(message: string, ending: WorkerFailure['ending']): void {
    this.end(new WorkerFailure(message, this.heartbeat.runningPattern, ending));
  }

  private watch(): NodeJS.Timeout {
    const { heartbeat } = this;
    const { patternMilliseconds: milliseconds, otherwise } = this.limits;
    const inPattern = { milliseconds, message: `Its pattern ran for more than ${milliseconds / 1000} seconds` };
    const interval = milliseconds / CHECKS_BEFORE_STOP;
    let beats = heartbeat.beats;
    let checks = 0;
    return setInterval(() => {
      // In this order, so that a pattern that has only just started is not blamed for the time before it.
      const limit = heartbeat.runningPattern ? inPattern : otherwise;
      const now = heartbeat.beats;
      checks = now === beats ? checks + 1 : 0;
      beats = now;
      if (limit && checks >= Math.round(limit.milliseconds / interval)) this.fail(limit.message, 'timeout');
    }, interval);
  }
}
