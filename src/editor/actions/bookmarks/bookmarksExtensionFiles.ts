import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { valueIn } from '../../config/todoTreeScopes';
import type { Workbench } from '../../config/workbench';
import { inform } from '../../host/messages';
import { BOOKMARKS_EXTENSION } from '../../views/importOffers';

const SETTING = 'bookmarks.saveBookmarksInProject';
const [SAVE, SHOW, CHOOSE] = ['Save Them and Import', 'Show the Extension', 'Choose a File…'];
const NO_FILE = 'This workspace has no .vscode/bookmarks.json.';
const WHY = `The Bookmarks extension keeps its bookmarks where no other extension can read them, unless ${SETTING} is on.`;
const POLL_MILLISECONDS = 250;
const MAX_POLLS = 20;

/** The files in which the Bookmarks extension has saved the bookmarks of the workspace folders. */
export async function projectFiles({ texts, resources }: Workbench): Promise<vscode.Uri[]> {
  const found: vscode.Uri[] = [];
  for (const folder of vscode.workspace.workspaceFolders ?? []) {
    const uri = vscode.Uri.joinPath(folder.uri, '.vscode/bookmarks.json');
    if ((await texts.presenceOf(resources.of(uri))) !== 'missing') found.push(uri);
  }
  return found;
}

/** Explains why there is no bookmarks.json, and offers to have it written. Resolves to the new files. */
export async function offerToMakeFiles(workbench: Workbench): Promise<vscode.Uri[]> {
  const extension = vscode.extensions.getExtension(BOOKMARKS_EXTENSION);
  const isOn = vscode.workspace.getConfiguration().get(SETTING) === true;
  let choice: string | undefined;
  if (!extension) {
    const advice = 'Install or enable it, and run this import again: VS Code may still have them.';
    choice = await inform(`${NO_FILE} ${WHY} ${advice}`, SHOW, CHOOSE);
  } else if (isOn) {
    const advice = 'For bookmarks from before, turn that setting off, reload the window and run this import again.';
    choice = await inform(`${NO_FILE} ${SETTING} is on, so there are no bookmarks in it. ${advice}`, CHOOSE);
  } else if (vscode.workspace.workspaceFolders?.length) {
    choice = await inform(`${NO_FILE} ${WHY} Turn that on for this workspace?`, SAVE, CHOOSE);
  } else {
    choice = await inform('Open the folder whose bookmarks you want to import.', CHOOSE);
  }
  if (choice === CHOOSE) await vscode.commands.executeCommand('markers.importBookmarksFromFile');
  if (choice === SHOW) await vscode.commands.executeCommand('extension.open', BOOKMARKS_EXTENSION);
  return choice === SAVE && extension ? makeFiles(workbench, extension) : [];
}

/** The extension writes its files when it sees the setting change, so it has to have loaded its bookmarks by then. */
async function makeFiles(workbench: Workbench, extension: vscode.Extension<unknown>): Promise<vscode.Uri[]> {
  const { Workspace } = vscode.ConfigurationTarget;
  await extension.activate();
  const before = valueIn(vscode.workspace.getConfiguration(), SETTING, Workspace);
  await vscode.workspace.getConfiguration().update(SETTING, true, Workspace);
  // No event says when the extension is done, so poll until the sizes stop changing. It writes no file for a folder
  // without bookmarks.
  let last = '';
  for (let polls = 0; polls < MAX_POLLS; polls++) {
    await delay(POLL_MILLISECONDS);
    const files = await projectFiles(workbench);
    const sizes = await Promise.all(files.map(async (file) => (await vscode.workspace.fs.stat(file)).size));
    if (files.length > 0 && !sizes.includes(0) && sizes.join() === last) return files;
    last = sizes.join();
  }
  await vscode.workspace.getConfiguration().update(SETTING, before, Workspace);
  void inform(`The Bookmarks extension wrote no file, so it seems to have no bookmarks here. ${SETTING} is off again.`);
  return [];
}
