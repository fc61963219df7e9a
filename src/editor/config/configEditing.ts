import * as vscode from 'vscode';
import { CONFIG_PATHS, MAX_CONFIG_BYTES, NO_PLACE_FOR_CONFIG } from '../../core/declarations/configFile';
import { isForeignConfig } from '../../core/declarations/foreignConfig';
import { EMPTY_CONFIG, STARTER_CONFIG } from '../../core/declarations/starterConfig';
import type { Resource } from '../../core/model/markers/resource';
import { editsBetween } from '../../core/model/text/difference';
import { messageOf } from '../../core/unknownValues';
import { registerCommands } from '../host/commands';
import { editFile } from '../host/editFile';
import { writeBytes } from '../host/fileBytes';
import { exists } from '../host/fileTexts';
import type { Host } from '../host/host';
import { askForFolder } from '../host/messages';
import { literalResourceOf } from '../host/resources';
import { WriteAccess } from '../host/writeAccess';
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
  return picked && literalResourceOf(picked.uri);
}

/** The folder's markers.json, created with `initialText` if there is none. Never overwrites another tool's file. */
async function ensureConfig(workbench: Workbench, folder: Resource, initialText: string): Promise<vscode.Uri> {
  const { configuration, resources, texts } = workbench;
  await configuration.load();
  const existing = configuration.sourceOf(folder);
  if (existing) return texts.uriOf(existing.resource);

  for (const path of CONFIG_PATHS) {
    const uri = vscode.Uri.joinPath(resources.uriOf(folder), path);
    if (await exists(uri)) continue;
    await new WriteAccess(workbench, 'workspace').check(literalResourceOf(uri));
    await writeBytes(uri, initialText);
    await configuration.load();
    return uri;
  }
  throw new Error(NO_PLACE_FOR_CONFIG);
}

/**
 * Changes a folder's markers.json, which is created if need be, and resolves when the change applies. It goes through
 * the editor, which keeps the encoding and the user's unsaved edits; a file that had those is left unsaved.
 */
export async function editConfig(
  workbench: Workbench,
  folder: Resource,
  change: (text: string) => string,
): Promise<void> {
  const uri = await ensureConfig(workbench, folder, EMPTY_CONFIG);
  try {
    const editsFor = (document: vscode.TextDocument) => editsBetween(document.getText(), change(document.getText()));
    await editFile(workbench, workbench.resources.of(uri), editsFor, 'workspace');
  } catch (error) {
    throw new Error(`Cannot change ${vscode.workspace.asRelativePath(uri)}. ${messageOf(error)}`, { cause: error });
  }
  await workbench.configuration.load();
}

/** Opens our markers.json as JSON with Comments. A manifest entry would also affect other tools' files of that name. */
export function setConfigLanguage({ activity }: Host): vscode.Disposable {
  // Once for each document, so that the user can choose another language.
  const seen = new WeakSet<vscode.TextDocument>();
  const onEditors = (editors: readonly vscode.TextEditor[]): void => {
    for (const { document } of editors) {
      if (seen.has(document) || !document.uri.path.endsWith(`/${CONFIG_PATHS[0]}`)) continue;
      seen.add(document);
      const text = document.languageId === 'json' ? document.getText() : '';
      if (text.trim() !== '' && text.length <= MAX_CONFIG_BYTES && !isForeignConfig(text))
        activity.run(vscode.languages.setTextDocumentLanguage(document, 'jsonc'));
    }
  };
  onEditors(vscode.window.visibleTextEditors);
  return vscode.window.onDidChangeVisibleTextEditors(onEditors);
}
