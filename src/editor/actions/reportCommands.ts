import * as vscode from 'vscode';
import { appendItem } from '../../core/declarations/configEdit';
import { attributeText, type Marker } from '../../core/model/markers/marker';
import { nameOf, type Resource } from '../../core/model/markers/resource';
import { counted } from '../../core/model/text/wording';
import { findingCountOf } from '../../core/sources/tools/importedReport';
import { mappingBetween } from '../../core/sources/tools/placing/suggestMapping';
import { messageOf } from '../../core/unknownValues';
import { editConfig } from '../config/configEditing';
import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { runJob } from '../host/jobs';
import { Lifetime } from '../host/lifetime';
import { inform, showError, withoutIcons } from '../host/messages';
import { updateSetting } from '../host/updateSetting';
import type { Sources } from '../sources/index';
import type { ReportFiles } from '../sources/tools/reportFiles';
import type { Targets } from '../views/commandTargets';

export function registerReportCommands(
  workbench: Workbench,
  reports: ReportFiles,
  targets: Targets,
): vscode.Disposable {
  const { resources, activity } = workbench;
  return registerCommands({
    async importReport(given) {
      const uris =
        given instanceof vscode.Uri
          ? [given]
          : await vscode.window.showOpenDialog({ openLabel: 'Import', canSelectMany: true });
      for (const uri of uris ?? []) {
        const importing = importReport(workbench, reports, uri);
        activity.run(importing.catch(() => undefined));
        // From the palette, a rejection would be a modal dialog that looks like a crash.
        await (given instanceof vscode.Uri ? importing : importing.catch(showError));
      }
    },

    async removeReport(given) {
      if (given instanceof vscode.Uri) return reports.remove([resources.of(given)]);
      const items = reports.imported.map((report) => ({
        report,
        label: withoutIcons(resources.folders.placeOf(report).label),
      }));
      if (items.length === 0)
        return void inform('No report was imported by hand. Those in markers.json are removed there.');
      const picked = await vscode.window.showQuickPick(items, {
        canPickMany: true,
        placeHolder: 'Whose findings should go?',
      });
      await reports.remove((picked ?? []).map(({ report }) => report));
    },

    async locateFile(target, chosen) {
      const [marker] = targets.markersOf([target]);
      if (marker) await locateFile(workbench, marker, chosen instanceof vscode.Uri ? chosen : undefined);
    },
  });
}

async function importReport(workbench: Workbench, reports: ReportFiles, uri: vscode.Uri): Promise<void> {
  const report = workbench.resources.of(uri);
  const name = nameOf(report);
  try {
    if (uri.scheme !== 'file') throw new Error('Reports can be read from a disk only.');
    const result = await runJob(workbench, 'report', `Reading ${name}`, ({ signal }) => reports.import(report, signal));
    if (!result) return;
    const { format, unresolved } = result;
    const rest =
      unresolved.length > 0 ? ` For ${unresolved.length} no file was found; they are listed on the report.` : '';
    void inform(`Imported ${counted(findingCountOf(result), 'finding')} from ${name} (${format}).${rest}`);
  } catch (error) {
    throw new Error(`Cannot read the report ${name}. ${messageOf(error)}`, { cause: error });
  }
}

/** Asks which file a finding means, and saves the mapping that follows from the answer. */
async function locateFile(workbench: Workbench, marker: Marker, chosen: vscode.Uri | undefined): Promise<void> {
  const { resources } = workbench;
  const written = attributeText(marker, 'path') ?? '';
  const uri = chosen ?? (await pickFileNamedLike(written));
  if (!uri) return;
  const { folder, path } = resources.folders.placeOf(resources.of(uri));
  const mapping = mappingBetween(written, path);
  if (!folder || !mapping) return void inform(`Choose a file in the workspace that has the name of ${written}.`);
  await editConfig(workbench, folder.resource, (text) => appendItem(text, 'pathMappings', mapping));
}

async function pickFileNamedLike(written: string): Promise<vscode.Uri | undefined> {
  const name = (written.split(/[\\/]/).at(-1) ?? '').replace(/%20|[*?[\]{}]/g, '?');
  const uris = await vscode.workspace.findFiles(`**/${name}`, '**/node_modules', 200);
  if (uris.length === 0) return void inform(`The workspace has no file with the name of ${written}.`);
  const items = uris.map((uri) => ({ uri, label: withoutIcons(vscode.workspace.asRelativePath(uri)) }));
  return (await vscode.window.showQuickPick(items, { placeHolder: `Which file is ${written}?` }))?.uri;
}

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
