import * as vscode from 'vscode';
import { messageOf } from '../../../core/unknowns';
import { after, answerOf, patience } from '../../host/waiting';

/** So that a client which fails for every marker does not fill the log. */
const MAX_LOGGED = 20;

class ClientError extends Error {}

/** Calls one registration of another extension. Whatever goes wrong is logged under its name. */
export class ClientCalls {
  private failures = 0;

  /** @param name such as `validator "eulumdat"` */
  constructor(
    private readonly name: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Gives nothing if the client throws. */
  now<T>(call: () => T): T | undefined {
    try {
      return call();
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  /** Rejects with a `ClientError` if the client throws or stays silent, and otherwise only if it is cancelled. */
  async wait<T>(
    call: (token: vscode.CancellationToken) => vscode.ProviderResult<T>,
    signal: AbortSignal,
    milliseconds = patience(),
  ): Promise<T | undefined> {
    const source = new vscode.CancellationTokenSource();
    const cancel = (): void => source.cancel();
    signal.addEventListener('abort', cancel);
    try {
      return (await answerOf(Promise.resolve(call(source.token)), after(milliseconds), signal)) ?? undefined;
    } catch (error) {
      cancel();
      signal.throwIfAborted();
      throw this.report(error);
    } finally {
      signal.removeEventListener('abort', cancel);
      source.dispose();
    }
  }

  /** Like `wait`, but gives nothing if the client fails. */
  async attempt<T>(...args: Parameters<typeof this.wait<T>>): Promise<T | undefined> {
    try {
      return await this.wait(...args);
    } catch (error) {
      if (error instanceof ClientError) return undefined;
      throw error;
    }
  }

  private report(error: unknown): ClientError {
    const failure = new ClientError(`The ${this.name} failed: ${messageOf(error)}`, { cause: error });
    if (++this.failures <= MAX_LOGGED) this.log.error(failure.message, error instanceof Error ? error.stack : '');
    if (this.failures === MAX_LOGGED) this.log.error(`Further failures of the ${this.name} are not logged.`);
    return failure;
  }
}
