import { randomBytes } from 'node:crypto';
import type * as vscode from 'vscode';
import { MarkerStore } from '../../core/markers/store';
import type { Activity } from '../host/activity';
import type { FileEvents } from '../host/fileEvents';
import type { Jobs } from '../host/jobs';
import type { Resources } from '../host/resources';
import type { TemporarySettings } from '../host/temporarySettings';
import type { Texts } from '../host/texts';
import type { Configuration } from './configuration';

/** What VS Code offers, in the project's terms. */
export interface Host {
  readonly context: vscode.ExtensionContext;
  readonly log: vscode.LogOutputChannel;
  readonly activity: Activity;
  readonly resources: Resources;
  readonly fileEvents: FileEvents;
  readonly texts: Texts;
  readonly jobs: Jobs;
  readonly temporarySettings: TemporarySettings;
}

/** What every feature is given. Features meet in the store; they do not know each other. */
export interface Workbench extends Host {
  readonly store: MarkerStore;
  readonly configuration: Configuration;
}


export function createStore({ log }: Host, configuration: Configuration): MarkerStore {
  // Random for each window and counted within it: short, and unique among all that share a journal.
  const prefix = randomBytes(6).toString('base64url');
  let count = 0;
  return new MarkerStore({
    now: Date.now,
    newId: () => prefix + (count++).toString(36),
    types: () => configuration.registry.types,
    onListenerError: (error) => log.error('A listener to marker changes failed.', error),
  });
}
