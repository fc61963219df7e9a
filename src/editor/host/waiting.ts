import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { isObject } from '../../core/unknownValues';

const POLL_MILLISECONDS = 25;

/** Polls for a state that has no event. Resolves to whether the condition came true before `isOver` did. */
export async function waitUntil(
  condition: () => boolean,
  isOver: () => boolean,
  signal: AbortSignal,
): Promise<boolean> {
  while (!condition()) {
    if (isOver()) return false;
    await sleep(POLL_MILLISECONDS, undefined, { signal });
  }
  return true;
}

/** A condition that becomes true after a delay. */
export function after(milliseconds: number): () => boolean {
  const deadline = Date.now() + milliseconds;
  return () => Date.now() > deadline;
}

/** How many milliseconds another extension gets to answer. */
export function answerTimeout(): number {
  return vscode.workspace.getConfiguration('markers').get('fixes.timeout', 10) * 1000;
}

/** A round trip to the window, which flushes its pending events. Never resolves if the window is gone. */
export async function flushWindowEvents(): Promise<void> {
  await vscode.commands.getCommands(true);
}

/** The extensions that VS Code activates when a document of this language opens. */
export function extensionsFor(language: string): vscode.Extension<unknown>[] {
  return vscode.extensions.all.filter((extension) => {
    const manifest: unknown = extension.packageJSON;
    const events = isObject(manifest) && manifest.activationEvents;
    return Array.isArray(events) && events.includes(`onLanguage:${language}`);
  });
}

/** Waits for the activation that opening a document has set off. Resolves to whether the language has any extension. */
export async function whenActivated(language: string): Promise<boolean> {
  const activations = extensionsFor(language).map((extension) => Promise.resolve(extension.activate()));
  return (await Promise.allSettled(activations)).length > 0;
}

export class NoAnswerError extends Error {}

/** Waits for another extension, which may never answer. Rejects once `isOver` or when cancelled. */
export function answerOf<T>(work: PromiseLike<T>, isOver: () => boolean, signal: AbortSignal): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  return new Promise<T>((resolve, reject) => {
    timer = setInterval(() => {
      if (signal.aborted) reject(new Error('Cancelled.'));
      else if (isOver()) reject(new NoAnswerError('Its extension did not answer in time.'));
    }, 100);
    work.then(resolve, reject);
  }).finally(() => clearInterval(timer));
}
