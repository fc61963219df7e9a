import * as vscode from 'vscode';
import { takingTurns } from '../../../core/turns';
import { UNATTENDED } from '../../host/job';
import { allTabs } from '../../host/tabs';
import type { Release, TemporarySettings } from '../../host/temporarySettings';
import { after, waitUntil } from '../../host/waiting';

/** How long the news of an opened or closed tab may take to arrive. */
const TAB_MILLISECONDS = 2000;
const PLACEHOLDER = 'markers.placeholder';
const PLACEHOLDER_PAGE = `<!DOCTYPE html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'">
<p>Language extensions are looking at files in background tabs. These close by themselves.</p>`;

export interface Room {
  /** How many tabs may be opened. */
  readonly tabs: number;
  readonly column: vscode.ViewColumn;
  readonly isBehindUsersTab: boolean;
  /** To be called once they are open. Until then nobody else gets that room. */
  readonly onFilled: () => void;
}

/** Makes room for lent tabs where they neither close the user's nor come to the front. */
export class TabRoom {
  private readonly inTurn = takingTurns();
  private users = 0;
  private promised = 0;
  private restoreLimit: Release | undefined;
  private isLimitFixed = false;
  private placeholder: vscode.WebviewPanel | undefined;

  constructor(private readonly settings: TemporarySettings) {}

  /** The room lasts until all such work has ended, which must close its tabs first. */
  async during(work: () => Promise<void>): Promise<void> {
    this.users++;
    try {
      await work();
    } finally {
      this.users--;
      await this.inTurn(async () => (this.users === 0 ? this.clearUp() : undefined));
    }
  }

  make(wanted: number): Promise<Room> {
    return this.inTurn(async () => {
      const { activeTabGroup, all } = vscode.window.tabGroups;
      const occupied = [activeTabGroup, ...all].find(({ tabs }) => tabs.length > 0);
      const column = (occupied ?? activeTabGroup).viewColumn;
      if (wanted > 0 && this.free() < wanted + (occupied ? 0 : 1)) await this.liftLimit();
      // The first tab of an empty group comes to the front.
      if (wanted > 0 && !occupied && this.free() > 1) await this.showPlaceholder(column);

      const tabs = Math.max(0, Math.min(wanted, this.free()));
      this.promised += tabs;
      const isBehindUsersTab = occupied?.activeTab !== undefined && !isPlaceholder(occupied.activeTab);
      return { tabs, column, isBehindUsersTab, onFilled: () => void (this.promised -= tabs) };
    });
  }

  /** Going past the user's limit on open editors would close theirs. */
  private free(): number {
    const limit = vscode.workspace.getConfiguration('workbench.editor.limit');
    const value = limit.get<number>('value', 10);
    return limit.get('enabled') && value > 0 ? value - allTabs().length - this.promised : Infinity;
  }

  private async liftLimit(): Promise<void> {
    if (this.restoreLimit || this.isLimitFixed) return;
    this.restoreLimit = await this.settings.hold('workbench.editor.limit.enabled', false);
    this.isLimitFixed = !this.restoreLimit;
  }

  private async showPlaceholder(viewColumn: vscode.ViewColumn): Promise<void> {
    this.placeholder?.dispose();
    this.placeholder = vscode.window.createWebviewPanel(PLACEHOLDER, 'Markers', { viewColumn, preserveFocus: true });
    this.placeholder.webview.html = PLACEHOLDER_PAGE;
    await waitUntil(() => allTabs().some(isPlaceholder), after(TAB_MILLISECONDS), UNATTENDED.signal);
  }

  private async clearUp(): Promise<void> {
    const { placeholder, restoreLimit } = this;
    this.placeholder = this.restoreLimit = undefined;
    this.isLimitFixed = false;
    if (placeholder) {
      placeholder.dispose();
      await waitUntil(() => !allTabs().some(isPlaceholder), after(TAB_MILLISECONDS), UNATTENDED.signal);
    }
    await restoreLimit?.();
  }
}

function isPlaceholder({ input }: vscode.Tab): boolean {
  // VS Code puts a prefix of its own before the type.
  return input instanceof vscode.TabInputWebview && input.viewType.endsWith(PLACEHOLDER);
}
