import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import { serialQueue } from '../../../core/concurrency';
import { isInNotebook, isNotebookPath } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { BackgroundOpener } from '../../host/backgroundTabOpener';
import type { Host } from '../../host/host';
import { SILENT_JOB } from '../../host/jobs';
import { warn } from '../../host/messages';
import { allTabs, uriOfTab } from '../../host/tabs';
import { after, waitUntil } from '../../host/waiting';

/** VS Code holds at most 60 documents for extensions. */
const BATCH_SIZE = 40;
const MAX_ROUNDS = 5;
/** How long the event for an unloaded document takes to arrive. */
const UNLOAD_MILLISECONDS = 50;

/** @param tabless the files that got no tab because of the user's limit on open editors */
type Visit = (
  batch: ReadonlyMap<Resource, vscode.TextDocument | undefined>,
  tabless: ReadonlySet<Resource>,
) => Promise<void>;

/**
 * Opens temporary tabs. TypeScript, like many language extensions, has neither problems nor fixes for a document
 * without one.
 */
export class BackgroundTabs {
  /** How many visits need each of the tabs that we opened. */
  private readonly lent = new Map<Resource, number>();
  private readonly room = new TabRoom();
  private readonly opener = new BackgroundOpener();

  constructor(
    private readonly host: Host,
    private readonly onLend: (file: Resource) => void,
    /** Called when the user starts using a lent tab. */
    private readonly onTakeOver: (uri: vscode.Uri) => void,
  ) {}

  /**
   * Calls `visit` for one batch after another while each of its files has a tab, and leaves the user's tabs and focus
   * as they were. A file that cannot be opened as text has no document.
   */
  async visit(files: readonly Resource[], signal: AbortSignal, visit: Visit): Promise<void> {
    await this.room.during(async () => {
      for (let start = 0; start < files.length;) {
        const next = files.slice(start, start + BATCH_SIZE);
        const visitNext = (): Promise<number> => this.visitSome(next, files.length === 1, signal, visit);
        start += await (this.toBorrow(next, this.shownFiles()).length > 0 ? this.room.share(visitNext) : visitNext());
      }
    });
  }

  /** The files that have a tab, ours included. */
  shownFiles(): Map<Resource, vscode.Tab> {
    return new Map(
      allTabs().flatMap((tab) => {
        const uri = uriOfTab(tab);
        return uri ? [[this.host.resources.of(uri), tab] as const] : [];
      }),
    );
  }

  isLent(file: Resource): boolean {
    return this.lent.has(file);
  }

  /** Visits as many of the first files as there is room for, and resolves to their number. */
  private async visitSome(
    files: readonly Resource[],
    isLone: boolean,
    signal: AbortSignal,
    visit: Visit,
  ): Promise<number> {
    signal.throwIfAborted();
    const lacking = (shown: ReadonlyMap<Resource, unknown>) =>
      this.toBorrow(files, shown).filter((file) => !shown.has(file));
    const room = await this.room.make(lacking(this.shownFiles()).length);
    const shown = this.shownFiles();
    const tooMany = lacking(shown).slice(room.tabs);
    const batch = room.tabs > 0 && tooMany[0] ? files.slice(0, files.indexOf(tooMany[0])) : files;

    const borrowed = this.toBorrow(batch, shown);
    for (const file of borrowed) this.lent.set(file, (this.lent.get(file) ?? 0) + 1);
    borrowed.forEach(this.onLend);
    let inFront = batch;
    try {
      const documents = await this.openAll(batch, shown, room);
      // A fix's command brings a lone file to the front, and it stays there if the user has no other tab.
      if (!isLone && room.isBehindUsersTab)
        inFront = [...this.shownFiles()].flatMap(([file, tab]) => (tab.isActive ? [file] : []));
      await visit(documents, new Set(room.tabs > 0 ? [] : tooMany));
    } finally {
      await this.giveBack(borrowed, inFront);
    }
    return batch.length;
  }

  private toBorrow(files: readonly Resource[], shown: ReadonlyMap<Resource, unknown>): Resource[] {
    return files.filter((file) => !isInNotebook(file) && (this.lent.has(file) || !shown.has(file)));
  }

  private async openAll(
    batch: readonly Resource[],
    shown: ReadonlyMap<Resource, unknown>,
    { tabs, column }: Room,
  ): Promise<Map<Resource, vscode.TextDocument | undefined>> {
    const documents = new Map<Resource, vscode.TextDocument | undefined>(batch.map((file) => [file, undefined]));
    // A background tab does not hold its document, so loading some may unload others that were loaded long before.
    for (let round = 0, due = batch; round < MAX_ROUNDS && due.length > 0; round++) {
      await Promise.all(
        due.map(async (file) => {
          const needsTab = round === 0 && tabs > 0 && !shown.has(file);
          documents.set(file, await this.open(file, needsTab ? column : undefined));
        }),
      );
      await sleep(UNLOAD_MILLISECONDS);
      due = batch.filter((file) => documents.get(file)?.isClosed);
    }
    return documents;
  }

  /** @param viewColumn where to open a tab. If undefined, the document is only loaded. */
  private async open(file: Resource, viewColumn?: vscode.ViewColumn): Promise<vscode.TextDocument | undefined> {
    const { texts } = this.host;
    await texts.loadCells([file]);
    // A cell needs no tab, and diagnostics on a notebook's JSON are not about its cells.
    if (isInNotebook(file) || isNotebookPath(file)) return isInNotebook(file) ? texts.documentOf(file) : undefined;
    const uri = texts.uriOf(file);
    try {
      // Load the document first, so that a binary file gets no tab.
      const document = await vscode.workspace.openTextDocument(uri);
      if (viewColumn !== undefined) await this.opener.open(uri, viewColumn);
      return document;
    } catch {
      return undefined;
    }
  }

  /** @param inFront the files whose tab may be active without the user having chosen it */
  private async giveBack(files: readonly Resource[], inFront: readonly Resource[]): Promise<void> {
    const shown = groupBy(allTabs(), (tab) => {
      const uri = uriOfTab(tab);
      return uri && this.host.resources.of(uri);
    });
    const closing = files.flatMap((file) => {
      const users = (this.lent.get(file) ?? 1) - 1;
      if (users > 0) this.lent.set(file, users);
      else this.lent.delete(file);
      const tabs = shown.get(file);
      if (users > 0 || !tabs) return [];
      if (!tabs.some((tab) => tab.isDirty || tab.isPinned || (tab.isActive && !inFront.includes(file)))) return tabs;
      this.onTakeOver(this.host.texts.uriOf(file));
      return [];
    });
    // Closing rejects if the user has just closed one of the tabs.
    if (closing.length > 0) await Promise.resolve(vscode.window.tabGroups.close(closing, true)).catch(() => undefined);
  }
}

/** How long the event for an opened or closed tab may take to arrive. */
const TAB_MILLISECONDS = 2000;
const PLACEHOLDER = 'markers.placeholder';
const PLACEHOLDER_PAGE = `<!DOCTYPE html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'">
<p>Language extensions are looking at files in background tabs. These close by themselves.</p>`;

const LIMIT = 'workbench.editor.limit';
export const NO_ROOM = `The setting ${LIMIT} leaves no room to open closed files. Close a tab, or raise the limit.`;

interface Room {
  /** How many tabs may be opened. */
  readonly tabs: number;
  readonly column: vscode.ViewColumn;
  readonly isBehindUsersTab: boolean;
}

/** Finds room for lent tabs where they neither close the user's nor come to the front. */
class TabRoom {
  private readonly inTurn = serialQueue();
  private readonly inLimitedTurn = serialQueue();
  private users = 0;
  private hasWarned = false;
  private placeholder: vscode.WebviewPanel | undefined;

  /** Keeps the placeholder tab open until all such work has ended. The work must close its own tabs. */
  async during(work: () => Promise<void>): Promise<void> {
    this.users++;
    try {
      await work();
    } finally {
      this.users--;
      await this.inTurn(async () => (this.users === 0 ? this.clearUp() : undefined));
    }
  }

  /** Runs work that opens tabs and closes them again. Under an editor limit, only one such job runs at a time. */
  share<T>(work: () => Promise<T>): Promise<T> {
    return freeIn(vscode.window.tabGroups.activeTabGroup) === Infinity ? work() : this.inLimitedTurn(work);
  }

  make(wanted: number): Promise<Room> {
    return this.inTurn(async () => {
      const { activeTabGroup, all } = vscode.window.tabGroups;
      const occupied = [activeTabGroup, ...all].find(({ tabs }) => tabs.length > 0);
      const group = occupied ?? activeTabGroup;
      // The first tab of an empty group comes to the front.
      if (wanted > 0 && !occupied && freeIn(group) > 1) await this.showPlaceholder(group.viewColumn);

      const tabs = Math.max(0, Math.min(wanted, freeIn(group)));
      if (wanted > 0 && tabs === 0) void this.warnOnce();
      const isBehindUsersTab = occupied?.activeTab !== undefined && !isPlaceholder(occupied.activeTab);
      return { tabs, column: group.viewColumn, isBehindUsersTab };
    });
  }

  private async warnOnce(): Promise<void> {
    if (this.hasWarned) return;
    this.hasWarned = true;
    if (await warn(NO_ROOM, 'Open Setting'))
      await vscode.commands.executeCommand('workbench.action.openSettings', LIMIT);
  }

  private async showPlaceholder(viewColumn: vscode.ViewColumn): Promise<void> {
    this.placeholder?.dispose();
    this.placeholder = vscode.window.createWebviewPanel(PLACEHOLDER, 'Markers', { viewColumn, preserveFocus: true });
    this.placeholder.webview.html = PLACEHOLDER_PAGE;
    await waitUntil(() => allTabs().some(isPlaceholder), after(TAB_MILLISECONDS), SILENT_JOB.signal);
  }

  private async clearUp(): Promise<void> {
    const { placeholder } = this;
    this.placeholder = undefined;
    this.hasWarned = false;
    if (!placeholder) return;
    placeholder.dispose();
    await waitUntil(() => !allTabs().some(isPlaceholder), after(TAB_MILLISECONDS), SILENT_JOB.signal);
  }
}

/** How many more tabs fit under the limit on open editors. Exceeding it would close the user's tabs. */
function freeIn({ viewColumn }: vscode.TabGroup): number {
  const limit = vscode.workspace.getConfiguration(LIMIT);
  const value = limit.get<number>('value', 10);
  if (!limit.get('enabled') || value <= 0) return Infinity;
  const [isPerGroup, excludesDirty] = [limit.get('perEditorGroup'), limit.get('excludeDirty')];
  const counts = ({ group, isDirty }: vscode.Tab): boolean =>
    (!isPerGroup || group.viewColumn === viewColumn) && !(excludesDirty && isDirty);
  return value - allTabs().filter(counts).length;
}

function isPlaceholder({ input }: vscode.Tab): boolean {
  // VS Code puts a prefix of its own before the type.
  return input instanceof vscode.TabInputWebview && input.viewType.endsWith(PLACEHOLDER);
}
