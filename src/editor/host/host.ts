import type * as vscode from 'vscode';
import type { Registry } from '../../core/registry/registry';
import type { BackgroundActivity } from './backgroundActivity';
import type { FileEvents } from './fileEvents';
import type { FileTexts } from './fileTexts';
import type { Jobs } from './jobs';
import type { Resources } from './resources';

/** What VS Code offers, in the project's terms. */
export interface Host {
  readonly context: vscode.ExtensionContext;
  /** Ours. */
  readonly version: string;
  readonly log: vscode.LogOutputChannel;
  readonly activity: BackgroundActivity;
  readonly resources: Resources;
  readonly fileEvents: FileEvents;
  readonly texts: FileTexts;
  readonly jobs: Jobs;
}

/** The services needed to read and edit a file in its own encoding. */
export interface FileAccess extends Pick<Host, 'resources' | 'texts' | 'log'> {
  readonly configuration: { readonly registry: Pick<Registry, 'contentTypes'> };
}

/** Returns a function that registers a disposable for the extension's deactivation. */
export function disposeOnDeactivate({
  context,
}: Pick<Host, 'context'>): <T extends vscode.Disposable>(disposable: T) => T {
  return (disposable) => {
    context.subscriptions.push(disposable);
    return disposable;
  };
}
