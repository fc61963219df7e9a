import type * as vscode from 'vscode';
import type { MarkerStore } from '../core/markers/store';
import type { Configuration } from './config/configuration';
import type { Activity } from './host/activity';
import type { FileEvents } from './host/fileEvents';
import type { Resources } from './host/resources';
import type { TemporarySettings } from './host/temporarySettings';
import type { Texts } from './host/texts';
import type { Jobs } from './jobs/jobs';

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
