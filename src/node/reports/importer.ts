import { Worker } from 'node:worker_threads';
import type { ProblemMatchers } from '../../core/declarations/matcherSchema';
import { ReportError, type ImportedReport } from '../../core/tools/importedReport';
import { inFolders } from '../../core/tools/logs/matchers/fileLocation';
import { matchersOf } from '../../core/tools/logs/matchers/matcher';
import { checkSize } from '../../core/tools/reading/refusals';
import { takingTurns } from '../../core/turns';
import { messageOf } from '../../core/unknowns';
import { MATCHER_SECONDS, MatcherPulse } from './matcherPulse';
import { reportFrom, type Answer, type ImportRequest, type Question } from './protocol';

export type { ImportRequest };

const IDLE_MILLISECONDS = 10_000;
const MAX_MINUTES = 5;

/** Reads reports, one at a time, in a worker that starts when there is work and ends when there is none. */
export class ReportImporter {
  private worker: Worker | undefined;
  private pulse = new MatcherPulse();
  private waiting: { resolve(answer: Answer): void; reject(reason: unknown): void } | undefined;
  private readonly inTurn = takingTurns();
  private retirement: NodeJS.Timeout | undefined;
  private readonly disposal = new AbortController();

  /** @param workerScript the bundle of worker.ts */
  constructor(private readonly workerScript: string) {}

  /** Rejects with a `ReportError`, or with the signal's reason once it is aborted. */
  import(request: ImportRequest, signal?: AbortSignal): Promise<ImportedReport> {
    const result = this.inTurn(() => this.serve(request, signal));
    if (!signal) return result;
    // One that is aborted in the queue does not wait for its turn.
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal.reason as Error);
      signal.addEventListener('abort', abort);
      void result.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }

  dispose(): void {
    this.disposal.abort();
    this.end(this.disposal.signal.reason);
  }

  private async serve(request: ImportRequest, signal: AbortSignal | undefined): Promise<ImportedReport> {
    if ('output' in request.source) checkSize(request.source.output.length);
    clearTimeout(this.retirement);
    const abort = (): void => this.end(signal?.reason);
    signal?.addEventListener('abort', abort);
    // This timer also keeps the process alive while the worker reads.
    const limit = setTimeout(
      () => this.end(new ReportError(`Reading it took more than ${MAX_MINUTES} minutes.`)),
      MAX_MINUTES * 60_000,
    );
    const { problemMatcher: matchers, roots, base } = request;
    const [root = '.'] = roots;
    const problemMatcher = matchers && inFolders(matchers, root, base ?? root);
    const guard = matchers ? this.pulse.guard((index) => this.end(ranAway(matchers, index))) : undefined;
    try {
      return await reportFrom({ ...request, problemMatcher }, (question) => {
        signal?.throwIfAborted();
        return this.ask(question);
      });
    } finally {
      clearTimeout(limit);
      clearInterval(guard);
      signal?.removeEventListener('abort', abort);
      this.waiting = undefined;
      this.retirement = setTimeout(() => this.end(undefined), IDLE_MILLISECONDS).unref();
    }
  }

  private ask(question: Question): Promise<Answer> {
    this.disposal.signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      if (question !== 'more') this.worker ??= this.start();
      if (this.worker) this.worker.postMessage(question);
      else reject(new ReportError('The reader stopped before it was done.'));
    });
  }

  private start(): Worker {
    const worker = new Worker(this.workerScript, { workerData: this.pulse.memory, execArgv: [] });
    const fail = (cause: string): void => {
      if (this.worker === worker) this.end(new ReportError(`The reader stopped: ${cause}.`));
    };
    worker.on('message', (answer: Answer) => {
      if (this.worker === worker) this.waiting?.resolve(answer);
    });
    worker.on('error', (error) => fail(messageOf(error)));
    worker.on('exit', (code) => fail(`it ended with code ${code}`));
    worker.unref();
    return worker;
  }

  private end(reason: unknown): void {
    void this.worker?.terminate();
    this.worker = undefined;
    // The old worker may have left a matcher's turn in it.
    this.pulse = new MatcherPulse();
    this.waiting?.reject(reason);
  }
}

function ranAway(matchers: ProblemMatchers, index: number): ReportError {
  const name = matchersOf(matchers)[index]?.name;
  return new ReportError(`The problem matcher ${name} ran for more than ${MATCHER_SECONDS} seconds, and was stopped.`);
}
