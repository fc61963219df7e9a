import * as vscode from 'vscode';
import { BackgroundActivity } from './backgroundActivity';
import { registerCommands } from './commands';
import { FileEvents } from './fileEvents';
import { FileTexts } from './fileTexts';
import { followGitProgram } from './gitProgram';
import type { Host } from './host';
import { Jobs } from './jobs';
import { Resources } from './resources';

export function activateHost(context: vscode.ExtensionContext): Host {
  const log = vscode.window.createOutputChannel('Markers', { log: true });
  const activity = new BackgroundActivity((error) => log.error(error instanceof Error ? error : String(error)));
  const resources = new Resources();
  const fileEvents = new FileEvents(resources, activity, log);
  const texts = new FileTexts(resources, log);
  const jobs = new Jobs();
  context.subscriptions.push(log, resources, fileEvents, texts, jobs, followGitProgram());
  context.subscriptions.push(registerCommands({ showLog: () => log.show(true) }));
  const { version } = context.extension.packageJSON as { version: string };
  return { context, version, log, activity, resources, fileEvents, texts, jobs };
}
