import * as vscode from 'vscode';
import { appendItem } from '../../core/declarations/configEdit';
import { attributeText, type Marker } from '../../core/markers/marker';
import { nameOf } from '../../core/markers/resource';
import { counted } from '../../core/text/wording';
import { findingCountOf } from '../../core/tools/importedReport';
import { mappingBetween } from '../../core/tools/prefixMapping';
import { messageOf } from '../../core/unknowns';
import { editConfig } from '../config/editConfig';
import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { runJob } from '../host/jobs';
import { inform, showError, withoutIcons } from '../host/messages';
import type { ReportFiles } from '../sources/tools/reportFiles';
import type { Targets } from '../views/targets';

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
