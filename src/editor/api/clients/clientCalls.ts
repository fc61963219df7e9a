import * as vscode from 'vscode';
import type * as api from '../../../api';
import type { Resource } from '../../../core/model/markers/resource';
import { messageOf } from '../../../core/unknownValues';
import type { Workbench } from '../../config/workbench';
import type { TextSnapshot } from '../../host/fileTexts';
import { after, answerOf, answerTimeout } from '../../host/waiting';
import type { Scans } from '../../sources/scan/scans';

/** So that a client which fails for every marker does not fill the log. */
const MAX_LOGGED = 20;

class ClientError extends Error {}

/** Calls the code that another extension has registered, and logs its failures under the registration's name. */
export class ClientCalls {
  private failures = 0;

  /** @param name such as `validator "eulumdat"` */
  constructor(
    private readonly name: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Returns undefined if the client throws. */
  now<T>(call: () => T): T | undefined {
    try {
      return call();
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  /** Rejects with a `ClientError` if the client throws or times out, and with the signal's reason if cancelled. */
  async wait<T>(
    call: (token: vscode.CancellationToken) => vscode.ProviderResult<T>,
    signal: AbortSignal,
    milliseconds = answerTimeout(),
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

  /** Like `wait`, but resolves to undefined if the client fails. */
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

export interface ClientContext {
  readonly workbench: Workbench;
  readonly scans: Scans;
}

export function callsFor({ workbench }: ClientContext, noun: string, { id }: api.Client): ClientCalls {
  if (typeof id !== 'string' || id === '') throw new TypeError(`A ${noun} needs an id.`);
  return new ClientCalls(`${noun} "${id}"`, workbench.log);
}

/** Resolves to undefined unless the resource is a text file. */
export async function readSourceFile(
  { workbench: { texts }, scans }: ClientContext,
  resource: Resource,
): Promise<{ file: api.SourceFile; snapshot: TextSnapshot } | undefined> {
  const description = await scans.describe(resource);
  const snapshot = await texts.read(resource);
  if (typeof snapshot === 'string' || !description) return undefined;
  return { file: { ...description, uri: texts.uriOf(resource), text: snapshot.text }, snapshot };
}
