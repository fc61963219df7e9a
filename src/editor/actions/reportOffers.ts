import * as vscode from 'vscode';
import { nameOf, type Resource } from '../../core/markers/resource';
import type { Workbench } from '../config/workbench';
import { Lifetime } from '../host/lifetime';
import { inform, showError } from '../host/messages';
import { updateSetting } from '../host/updateSetting';
import type { Sources } from '../sources/index';

const DECLINED_KEY = 'declinedReports.v1';
const MAX_DECLINED = 200;
const SETTING = 'reports.offerImport';

/** Offers to import a SARIF file that the user has brought to the front. */
export class ReportOffers extends Lifetime {
  /** An offer that is left unanswered is not repeated in this window. */
  private readonly seen = new Set<Resource>();

  constructor(
    private readonly workbench: Workbench,
    private readonly sources: Pick<Sources, 'reports' | 'closedFiles'>,
  ) {
    super();
    // Tabs and not editors, since a very large file has no editor for extensions.
    const { tabGroups } = vscode.window;
    const looking = this.own(workbench.activity.debounce(300, () => this.look()));
    const onTabs = (): void => {
      if (activeSarifFile()) looking.postpone();
    };
    this.own(tabGroups.onDidChangeTabs(onTabs));
    this.own(tabGroups.onDidChangeTabGroups(onTabs));
    onTabs();
  }

  private get declined(): readonly Resource[] {
    return this.workbench.context.workspaceState.get<Resource[]>(DECLINED_KEY, []);
  }

  private async look(): Promise<void> {
    const uri = activeSarifFile();
    if (!uri || !vscode.workspace.getConfiguration('markers').get<boolean>(SETTING, true)) return;
    const { reports, closedFiles } = this.sources;
    const report = this.workbench.resources.of(uri);
    if (this.seen.has(report) || this.declined.includes(report) || closedFiles.tabs.isLent(report)) return;
    // Remember imported reports too, so that removing one does not bring a new offer.
    this.seen.add(report);
    if (await reports.isKnown(report)) return;
    // Not awaited: the user may never answer, and `whenIdle` must not wait for that.
    this.offer(uri, report).catch(showError);
  }

  private async offer(uri: vscode.Uri, report: Resource): Promise<void> {
    const question = `Import the findings of ${nameOf(report)} as problems?`;
    const answer = await inform(question, 'Import', 'Not This File', 'Never Ask');
    if (answer === 'Import') await vscode.commands.executeCommand('markers.importReport', uri);
    else if (answer === 'Never Ask') await updateSetting(SETTING, false);
    // Closing the message also declines.
    else
      await this.workbench.context.workspaceState.update(DECLINED_KEY, [...this.declined, report].slice(-MAX_DECLINED));
  }
}

function activeSarifFile(): vscode.Uri | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const uri = input instanceof vscode.TabInputText ? input.uri : undefined;
  return uri?.scheme === 'file' && /\.sarif(\.json)?$/i.test(uri.path) ? uri : undefined;
}
