import type * as vscode from 'vscode';
import type { Registry } from '../../core/registry/registry';
import type { Activity } from './activity';
import type { FileEvents } from './fileEvents';
import type { Jobs } from './jobs';
import type { Resources } from './resources';
import type { Texts } from './texts';

/** What VS Code offers, in the project's terms. */
export interface Host {
  readonly context: vscode.ExtensionContext;
  readonly log: vscode.LogOutputChannel;
  readonly activity: Activity;
  readonly resources: Resources;
  readonly fileEvents: FileEvents;
  readonly texts: Texts;
  readonly jobs: Jobs;
}

/** The services needed to read and edit a file in its own encoding. */
export interface FileAccess extends Pick<Host, 'resources' | 'texts' | 'log'> {
  readonly configuration: { readonly registry: Pick<Registry, 'contentTypes'> };
}

/** Returns a function that registers a disposable for the extension's deactivation. */
export function ownerOf({ context }: Pick<Host, 'context'>): <T extends vscode.Disposable>(disposable: T) => T {
  return (disposable) => {
    context.subscriptions.push(disposable);
    return disposable;
  };
}
