import * as vscode from 'vscode';
import { takingTurns } from '../../../core/turns';
import { UNATTENDED } from '../../host/job';
import { warn } from '../../host/messages';
import { allTabs } from '../../host/tabs';
import { after, waitUntil } from '../../host/waiting';

/** How long the event for an opened or closed tab may take to arrive. */
const TAB_MILLISECONDS = 2000;
const PLACEHOLDER = 'markers.placeholder';
const PLACEHOLDER_PAGE = `<!DOCTYPE html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'">
<p>Language extensions are looking at files in background tabs. These close by themselves.</p>`;

const LIMIT = 'workbench.editor.limit';
export const NO_ROOM = `The setting ${LIMIT} leaves no room to open closed files. Close a tab, or raise the limit.`;

export interface Room {
  /** How many tabs may be opened. */
  readonly tabs: number;
  readonly column: vscode.ViewColumn;
  readonly isBehindUsersTab: boolean;
}

/** Finds room for lent tabs where they neither close the user's nor come to the front. */
export class TabRoom {
  private readonly inTurn = takingTurns();
  private readonly inLimitedTurn = takingTurns();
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
    await waitUntil(() => allTabs().some(isPlaceholder), after(TAB_MILLISECONDS), UNATTENDED.signal);
  }

  private async clearUp(): Promise<void> {
    const { placeholder } = this;
    this.placeholder = undefined;
    this.hasWarned = false;
    if (!placeholder) return;
    placeholder.dispose();
    await waitUntil(() => !allTabs().some(isPlaceholder), after(TAB_MILLISECONDS), UNATTENDED.signal);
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
