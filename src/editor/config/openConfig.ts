import * as vscode from 'vscode';
import { CONFIG_PATHS, NO_PLACE_FOR_CONFIG } from '../../core/declarations/configFile';
import { STARTER_CONFIG } from '../../core/declarations/starter';
import type { Resource } from '../../core/markers/resource';
import { registerCommands } from '../host/commands';
import { askForFolder } from '../host/messages';
import { literally } from '../host/resources';
import { exists } from '../host/texts';
import { WriteAccess } from '../host/writeAccess';
import { writeBytes } from '../host/writeBytes';
import type { Workbench } from './workbench';

export function registerOpenConfig(workbench: Workbench): vscode.Disposable {
  return registerCommands({
    reloadConfiguration: () => workbench.configuration.load(),
    async openConfiguration() {
      const folder = await pickFolder(workbench);
      if (folder !== undefined)
        await vscode.window.showTextDocument(await ensureConfig(workbench, folder, STARTER_CONFIG));
    },
  });
}

/** Asks only when there is a choice. */
export async function pickFolder(
  { resources }: Workbench,
  placeHolder = 'Which folder’s markers.json?',
): Promise<Resource | undefined> {
  const [first, second] = resources.folders.all;
  if (!first) void askForFolder();
  if (!second) return first?.resource;
  const picked = await vscode.window.showWorkspaceFolderPick({ placeHolder });
  return picked && literally(picked.uri);
}

/** The folder's markers.json, created with `initialText` if there is none. Never overwrites another tool's file. */
export async function ensureConfig(workbench: Workbench, folder: Resource, initialText: string): Promise<vscode.Uri> {
  const { configuration, resources, texts } = workbench;
  await configuration.load();
  const existing = configuration.sourceOf(folder);
  if (existing) return texts.uriOf(existing.resource);

  for (const path of CONFIG_PATHS) {
    const uri = vscode.Uri.joinPath(resources.uriOf(folder), path);
    if (await exists(uri)) continue;
    await new WriteAccess(workbench, 'workspace').check(literally(uri));
    await writeBytes(uri, initialText);
    await configuration.load();
    return uri;
  }
  throw new Error(NO_PLACE_FOR_CONFIG);
}
