import * as vscode from 'vscode';
import type { Marker } from '../../../core/model/markers/marker';
import { parentOf, type Resource } from '../../../core/model/markers/resource';
import { splitLines } from '../../../core/model/text/lines';
import { counted } from '../../../core/model/text/wording';
import { upFrom } from '../../../core/paths';
import type { CheckoutInfo } from '../../../core/presentation/export/checkoutInfo';
import { EXPORT_FORMATS, type ExportFormat } from '../../../core/presentation/export/formats';
import { toSarif } from '../../../core/presentation/export/sarif';
import type { Listing } from '../../../core/presentation/listings/listing';
import type { Field } from '../../../core/views/fields';
import { columnsOf } from '../../../core/views/viewState';
import type { Workbench } from '../../config/workbench';
import { writeBytes } from '../../host/fileBytes';
import { choose, inform } from '../../host/messages';
import type { GitHistory } from '../history/gitHistory';
import type { ViewModel } from './viewModel';

/** SARIF has no `write`, because the files must be read first. */
const SARIF = { name: 'SARIF', extension: 'sarif' };
const FORMATS = new Map<string, ExportFormat | typeof SARIF>(Object.entries({ ...EXPORT_FORMATS, sarif: SARIF }));

/** Writes a view as it is shown, but with no row limit. The arguments, a format's id and a URI, skip the questions. */
export async function exportView(
  workbench: Workbench,
  history: GitHistory,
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

  const { plan, root } = model.plainListing;
  // Git has been asked only about the rows that were on screen.
  const blamed = columnsOf(plan.view, model.state).find(({ field, visible }) => visible && field.isFromGit);
  if (blamed) root.markers().forEach(blamed.field.text);
  await history.whenAnswered();
  const listing = model.plainListing;
  // Notes are too long for a column on screen, but must not be lost.
  const hasNotes = (field: Field): boolean => field.id === 'note' && listing.root.markers().some(field.text);
  const fields = columnsOf(listing.plan.view, model.state).flatMap(({ field, visible }) =>
    visible || hasNotes(field) ? [field] : [],
  );
  // Without a byte-order mark, Excel takes a CSV file for the system's code page.
  const text = (format.extension === 'csv' ? '\ufeff' : '') + (await write(workbench, format, listing, fields));
  const message = `Exported ${counted(listing.root.size, 'marker')} to ${vscode.workspace.asRelativePath(uri)}.`;
  await writeBytes(uri, text);
  void inform(message, 'Open').then((open) => open && vscode.commands.executeCommand('vscode.open', uri));
}

async function write(
  workbench: Workbench,
  format: ExportFormat | typeof SARIF,
  listing: Listing,
  fields: readonly Field[],
): Promise<string> {
  const { registry } = workbench.configuration;
  if ('write' in format) return format.write(listing, fields, registry);
  const markers = listing.root.markers();
  const { version } = workbench;
  return toSarif(markers, registry, version, await checkoutOf(workbench, markers));
}

/** The repositories of the workspace, and the texts that these markers are in. */
async function checkoutOf({ configuration, texts }: Workbench, markers: readonly Marker[]): Promise<CheckoutInfo> {
  const tops = new Map<Resource, Resource>();
  for (const { resource } of configuration.registry.folders.all) {
    const folders = upFrom(resource, parentOf);
    const top = folders[(await Promise.all(folders.map(hasGit))).indexOf(true)];
    if (top !== undefined) tops.set(resource, top);
  }
  const read = new Map<Resource, string>();
  for (const file of new Set(markers.flatMap(({ resource, range }) => (range ? [resource] : [])))) {
    const snapshot = await texts.read(file);
    if (typeof snapshot !== 'string') read.set(file, snapshot.text);
  }
  return { tops, linesOf: (file) => splitLines(read.get(file) ?? '') };
}

async function hasGit(folder: Resource): Promise<boolean> {
  return vscode.workspace.fs.stat(vscode.Uri.parse(`${folder}/.git`)).then(Boolean, () => false);
}
