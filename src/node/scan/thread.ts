import { Worker } from 'node:worker_threads';
import { messageOf } from '../../core/unknowns';
import type { Request } from './protocol';
import { Pulse, type RunningRule } from './pulse';

/** Counting checks, not time, keeps a computer that slept from blaming a rule. */
const CHECKS_BEFORE_STOP = 6;
/** Outside a rule, a worker may be waiting for a slow disk, so it gets this many times as long. */
const PATIENCE_OUTSIDE_RULES = 10;

/** A worker ended before it answered. */
export class WorkerFailure extends Error {
  constructor(
    message: string,
    readonly rule: RunningRule | undefined,
    readonly ranAway: boolean,
  ) {
    super(message);
  }
}

/** One worker, serving one request at a time and watched while it does. */
export class Thread {
  private readonly pulse = new Pulse();
  private readonly worker: Worker;
  private waiting: { resolve(result: unknown): void; reject(failure: WorkerFailure): void } | undefined;

  isAlive = true;

  constructor(
    script: string,
    private readonly ruleMilliseconds: number,
  ) {
    this.worker = new Worker(script, { workerData: this.pulse.memory, execArgv: [] });
    this.worker.on('message', (result) => this.waiting?.resolve(result));
    this.worker.on('error', (error) => this.end(messageOf(error)));
    this.worker.on('exit', (code) => this.end(`The worker ended with code ${code}`));
    // While it works, the watchdog's timer keeps the process alive.
    this.worker.unref();
  }

  async serve(request: Request): Promise<unknown> {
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

  end(cause: string, ranAway = false): void {
    this.isAlive = false;
    this.waiting?.reject(new WorkerFailure(cause, this.pulse.runningRule, ranAway));
    void this.worker.terminate();
  }

  private watch(): NodeJS.Timeout {
    let beats = this.pulse.beats;
    let checks = 0;
    return setInterval(() => {
      checks = this.pulse.beats === beats ? checks + 1 : 0;
      beats = this.pulse.beats;
      const isInRule = this.pulse.runningRule !== undefined;
      const patience = isInRule ? 1 : PATIENCE_OUTSIDE_RULES;
      if (checks < CHECKS_BEFORE_STOP * patience) return;
      const time = `more than ${(this.ruleMilliseconds * patience) / 1000} seconds`;
      const suspects = 'on a slow disk or on a "firstLine" pattern of markers.json';
      this.end(isInRule ? `Its pattern ran for ${time}` : `A worker was stuck for ${time}, ${suspects}`, true);
    }, this.ruleMilliseconds / CHECKS_BEFORE_STOP);
  }
}
