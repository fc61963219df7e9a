import { serialQueue } from '../../core/concurrency';
import type { ProblemMatchers } from '../../core/declarations/problemMatcherSchema';
import { ReportError, type ImportedReport } from '../../core/sources/tools/importedReport';
import { inFolders, matchersOf } from '../../core/sources/tools/logs/matchers/matcher';
import { checkSize } from '../../core/sources/tools/reading/reportErrors';
import { WatchedWorker, WorkerFailure } from '../workers/watchedWorker';
import { reportFrom, type ImportMessage, type ImportReply, type ImportRequest } from './protocol';

export type { ImportRequest };

const IDLE_MILLISECONDS = 10_000;
const MAX_MINUTES = 5;
const MATCHER_SECONDS = 3;

/** Reads reports, one at a time, in a worker that starts when there is work and ends when there is none. */
export class ReportImporter {
  private worker: WatchedWorker<ImportMessage, ImportReply> | undefined;
  private readonly inTurn = serialQueue();
  private idleTimer: NodeJS.Timeout | undefined;
  private readonly disposal = new AbortController();

  /** @param workerScript the bundle of worker.ts */
  constructor(private readonly workerScript: string) {}

  /** Rejects with a `ReportError`, or with the signal's reason once it is aborted. */
  import(request: ImportRequest, signal?: AbortSignal): Promise<ImportedReport> {
    const result = this.inTurn(() => this.serve(request, signal));
    if (!signal) return result;
    // A request that is aborted while it is queued rejects at once.
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal.reason as Error);
      signal.addEventListener('abort', abort);
      void result.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }

  dispose(): void {
    this.disposal.abort();
    this.worker?.end(this.disposal.signal.reason);
  }

  private async serve(request: ImportRequest, signal: AbortSignal | undefined): Promise<ImportedReport> {
    if ('output' in request.source) checkSize(request.source.output.length);
    clearTimeout(this.idleTimer);
    const abort = (): void => this.worker?.end(signal?.reason);
    signal?.addEventListener('abort', abort);
    const limit = setTimeout(
      () => this.worker?.end(new ReportError(`Reading it took more than ${MAX_MINUTES} minutes.`)),
      MAX_MINUTES * 60_000,
    );
    const { problemMatcher: matchers, roots, base } = request;
    const [root = '.'] = roots;
    const problemMatcher = matchers && inFolders(matchers, root, base ?? root);
    try {
      return await reportFrom({ ...request, problemMatcher }, (question) => {
        signal?.throwIfAborted();
        return this.ask(question);
      });
    } catch (error) {
      throw error instanceof WorkerFailure ? reportErrorOf(error, matchers) : error;
    } finally {
      clearTimeout(limit);
      signal?.removeEventListener('abort', abort);
      this.idleTimer = setTimeout(() => this.worker?.end(), IDLE_MILLISECONDS).unref();
    }
  }

  private ask(question: ImportMessage): Promise<ImportReply> {
    this.disposal.signal.throwIfAborted();
    if (!this.worker?.isAlive) {
      if (question === 'more') throw new ReportError('The reader stopped before it was done.');
      this.worker = new WatchedWorker(this.workerScript, { patternMilliseconds: MATCHER_SECONDS * 1000 });
    }
    return this.worker.ask(question);
  }
}

function reportErrorOf(
  { message, pattern, ending }: WorkerFailure,
  matchers: ProblemMatchers | undefined,
): ReportError {
  if (ending === 'error') return new ReportError(`The reader stopped: ${message}.`);
  if (ending !== 'timeout') return new ReportError(`The reader stopped: it ended with code ${ending.exitCode}.`);
  const name = matchers && pattern && matchersOf(matchers)[pattern.index]?.name;
  return new ReportError(`The problem matcher ${name} ran for more than ${MATCHER_SECONDS} seconds, and was stopped.`);
}
