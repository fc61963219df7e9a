import * as vscode from 'vscode';
import { EXPORT_FORMATS, type ExportFormat } from '../../../core/export/formats';
import { counted } from '../../../core/text/wording';
import { columnsOf } from '../../../core/views/viewState';
import type { Workbench } from '../../config/workbench';
import { choose, inform } from '../../host/messages';
import type { ViewModel } from './viewModel';

const FORMATS = new Map<string, ExportFormat>(Object.entries(EXPORT_FORMATS));

/** Writes a view as it is shown, but with no row limit. The arguments, a format's id and a URI, skip the questions. */
export async function exportView(
  workbench: Workbench,
  model: ViewModel,
  formatId: unknown,
  target: unknown,
): Promise<void> {
  const choices = [...FORMATS].map(([id, { name }]) => ({ id, label: name }));
  const format = FORMATS.get((await choose(choices, 'Export as', formatId)) ?? '');
  if (!format) return;
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const defaultUri = folder && vscode.Uri.joinPath(folder, `${model.id.replace(/[^\w.-]/g, '-')}.${format.extension}`);
  const filters = { [format.name]: [format.extension] };
  const uri = target instanceof vscode.Uri ? target : await vscode.window.showSaveDialog({ defaultUri, filters });
  if (!uri) return;

  const { listing } = model;
  const fields = columnsOf(listing.plan.view, model.state).flatMap(({ field, visible }) => (visible ? [field] : []));
  // Without a byte-order mark, Excel takes a CSV file for the system's code page.
  const text =
    (format.extension === 'csv' ? '\ufeff' : '') + format.write(listing, fields, workbench.configuration.registry);
  const message = `Exported ${counted(listing.root.size, 'marker')} to ${vscode.workspace.asRelativePath(uri)}.`;
  await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode(text));
  void inform(message, 'Open').then((open) => open && vscode.commands.executeCommand('vscode.open', uri));
}
