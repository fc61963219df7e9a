import * as vscode from 'vscode';
import {
  MAX_FILE_BYTES,
  parseBookmarksFile,
  type BookmarksFile,
  type ListedBookmark,
} from '../../../core/bookmarks/bookmarksFile';
import { planImport } from '../../../core/bookmarks/importPlan';
import { groupBy } from '../../../core/collections';
import { isUserEditable } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { splitLines } from '../../../core/model/text/lines';
import { counted } from '../../../core/model/text/wording';
import { messageOf } from '../../../core/unknownValues';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { readBytes } from '../../host/fileBytes';
import { inform, showError, warn } from '../../host/messages';
import type { Tracker } from '../../keeping/tracking/tracker';
import type { ImportOffers } from '../../views/importOffers';
import type { Bookmarks } from './bookmarks';
import { offerToMakeFiles, projectFiles } from './bookmarksExtensionFiles';

/** What an import did, which is also the commands' result. */
interface ImportResult {
  added: number;
  /** Warnings for the user, one sentence each. */
  readonly notes: string[];
}

const SHOWN_NOTES = 3;

/** Imports the files of the Bookmarks extension, and leaves them as they are. */
export class BookmarkImport implements vscode.Disposable {
  private readonly commands = registerCommands({
    importBookmarks: async (uri) => this.importAll(uri instanceof vscode.Uri ? [uri] : await this.findFiles()),
    importBookmarksFromFile: async () => this.importAll(await askForFiles()),
  });

  constructor(
    private readonly workbench: Workbench,
    private readonly bookmarks: Bookmarks,
    private readonly tracker: Tracker,
    private readonly offers: ImportOffers,
  ) {}

  dispose(): void {
    this.commands.dispose();
  }

  /** If there is no file, offers to make one, and does not wait for the user's answer. */
  private async findFiles(): Promise<vscode.Uri[]> {
    const found = await projectFiles(this.workbench);
    if (found.length === 0)
      offerToMakeFiles(this.workbench)
        .then((made) => this.importAll(made))
        .catch(showError);
    return found;
  }

  private async importAll(uris: readonly vscode.Uri[]): Promise<ImportResult> {
    const result: ImportResult = { added: 0, notes: [] };
    for (const uri of uris) await this.importFile(uri, result);
    if (uris.length === 0) return result;
    this.report(result);
    await this.offers.onTaken('bookmarks');
    return result;
  }

  private async importFile(uri: vscode.Uri, result: ImportResult): Promise<void> {
    const { resources } = this.workbench;
    const { label } = resources.folders.placeOf(resources.of(uri));
    let file: BookmarksFile;
    try {
      file = await readBookmarksFile(uri);
    } catch (error) {
      result.notes.push(`Cannot import ${label}. ${messageOf(error)}`);
      return;
    }
    result.notes.push(...file.faults.map((fault) => `${label}: ${fault}`));
    const base = await baseOf(uri);
    if (!base) return;
    for (const [resource, listed] of groupBy(file.bookmarks, ({ path }) => resources.of(resolve(base, path)))) {
      await this.place(resource, listed, result);
    }
  }

  private async place(resource: Resource, listed: readonly ListedBookmark[], result: ImportResult): Promise<void> {
    const { texts, resources, store } = this.workbench;
    const snapshot = await texts.read(resource);
    const lines = snapshot === 'missing' ? undefined : snapshot === 'opaque' ? [] : splitLines(snapshot.text);
    const existing = this.bookmarks.all(resource).filter(isUserEditable);
    const { added, merged, pastTheEnd } = planImport(listed, existing, lines, (one) => this.bookmarks.isActive(one));
    const [created] = await Promise.all([
      Promise.all(added.map((draft) => this.bookmarks.add({ ...draft, resource }, draft.attributes))),
      ...merged.map(({ id, attributes }) => this.bookmarks.update([store.get(id) ?? []].flat(), attributes)),
    ]);
    result.added += added.length;

    const { label } = resources.folders.placeOf(resource);
    if (!lines && added.length > 0) {
      // Restoring tells the tracker that the file once existed, which makes its bookmarks unplaced.
      for (const bookmark of created) this.tracker.restore(bookmark, undefined);
      result.notes.push(`${label} is missing: ${counted(added.length, 'bookmark')} kept as unplaced.`);
    }
    if (pastTheEnd > 0) {
      result.notes.push(`${label} has no such line for ${counted(pastTheEnd, 'bookmark')}, now on the whole file.`);
    }
  }

  private report({ added, notes }: ImportResult): void {
    const { log } = this.workbench;
    const summary = added > 0 ? `Imported ${counted(added, 'bookmark')}.` : 'No new bookmarks were imported.';
    if (notes.length === 0) return void inform(summary);
    for (const note of notes) log.warn(note);
    const buttons = notes.length > SHOWN_NOTES ? [`Show All ${counted(notes.length, 'Note')}`] : [];
    void warn([summary, ...notes.slice(0, SHOWN_NOTES)].join(' '), ...buttons).then((choice) => choice && log.show());
  }
}

async function askForFiles(): Promise<vscode.Uri[]> {
  const options = { title: 'Import Bookmarks', openLabel: 'Import', filters: { JSON: ['json'] } };
  return (await vscode.window.showOpenDialog(options)) ?? [];
}

async function readBookmarksFile(uri: vscode.Uri): Promise<BookmarksFile> {
  const encoding = vscode.workspace.getConfiguration('files', uri).get('encoding', 'utf8');
  return parseBookmarksFile(await readBytes(uri, MAX_FILE_BYTES), encoding);
}

/** The folder that a file's paths start from. A file outside the workspace is taken to describe this workspace. */
async function baseOf(uri: vscode.Uri): Promise<vscode.Uri | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  const own = vscode.workspace.getWorkspaceFolder(uri);
  const isInSettings = /\/\.vscode\/[^/]+$/.test(uri.path);
  if (isInSettings && (own || folders.length === 0)) return vscode.Uri.joinPath(uri, '../..');
  if (own || folders.length <= 1) return (own ?? folders[0])?.uri ?? vscode.Uri.joinPath(uri, '..');
  return (await vscode.window.showWorkspaceFolderPick({ placeHolder: 'Which folder are these bookmarks for?' }))?.uri;
}

function resolve(base: vscode.Uri, path: string): vscode.Uri {
  const isAbsolute = /^(\/|[a-z]:\/)/i.test(path);
  return isAbsolute ? base.with({ path: path.replace(/^\/*/, '/') }) : vscode.Uri.joinPath(base, path);
}
