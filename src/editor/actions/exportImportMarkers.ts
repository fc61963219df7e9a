import { homedir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { groupBy } from '../../core/collections';
import {
  formatTeamFile,
  MAX_TEAM_FILE_BYTES,
  parseTeamFile,
  teamPlaceOf,
  type TeamRecord,
} from '../../core/keeping/storage/teamFile';
import { wholeTextOf } from '../../core/model/markers/notebookCells';
import { relativePath } from '../../core/model/markers/resource';
import { charsetOf, decode, hasInvalidBytes, isBinary } from '../../core/model/text/charset';
import { counted, tooLarge } from '../../core/model/text/wording';
import { messageOf } from '../../core/unknownValues';
import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { readBytes, writeBytes } from '../host/fileBytes';
import { askForFolder, inform } from '../host/messages';
import type { Keeping } from '../keeping/index';
import { fromTeamFile } from '../keeping/storage/storedMarkers';

const filters = { Markers: ['json'] };

/** Exports and imports a user's own markers, in the format of the team's file. A URI argument skips the dialog. */
export function registerExportImport(workbench: Workbench, keeping: Keeping): vscode.Disposable {
  const inFolder = (work: (target: unknown) => Promise<void>) => (target: unknown) =>
    workbench.resources.folders.all.length > 0 ? work(target) : void askForFolder();
  return registerCommands({
    exportMine: inFolder((target) => exportMine(workbench, keeping, target)),
    importMine: inFolder((source) => importMine(workbench, keeping, source)),
  });
}

async function exportMine({ resources }: Workbench, { tracker, userMarkers }: Keeping, target: unknown): Promise<void> {
  const { folders } = resources;
  const markers = folders.all.flatMap(({ resource }) => userMarkers.storedIn(resource));
  if (markers.length === 0) return void inform('You have no markers of your own in this workspace.');
  // Outside the project, so that it is not committed by mistake.
  const defaultUri = vscode.Uri.file(join(homedir(), `${folders.all[0]?.name}-markers.json`));
  const uri = target instanceof vscode.Uri ? target : await vscode.window.showSaveDialog({ defaultUri, filters });
  if (!uri) return;

  await tracker.whenRead(markers.map(({ resource }) => resource));
  const records = markers.flatMap((marker): TeamRecord[] => {
    const { id, type, attributes, resource, details } = marker;
    const folder = folders.folderOf(resource);
    if (!folder) return [];
    const anchor = tracker.anchorOf(marker);
    const place = anchor && teamPlaceOf(anchor, details?.wholeLine === true);
    const createdAt = new Date(marker.createdAt).toISOString();
    return [
      {
        folder: folder.name,
        path: relativePath(wholeTextOf(resource), folder.resource),
        id,
        type,
        attributes,
        createdAt,
        place,
      },
    ];
  });
  const bytes = new TextEncoder().encode(formatTeamFile(records, '\n'));
  if (bytes.length > MAX_TEAM_FILE_BYTES)
    throw new Error(`The export was not written. ${tooLarge(MAX_TEAM_FILE_BYTES)}`);
  await writeBytes(uri, bytes);
  const outside = markers.length - records.length;
  const rest = outside > 0 ? ` Left out ${counted(outside, 'marker')} on files outside the workspace.` : '';
  void inform(`Exported ${counted(records.length, 'marker')} to ${uri.fsPath}.${rest}`);
}

async function importMine({ resources }: Workbench, { userMarkers }: Keeping, source: unknown): Promise<void> {
  const uri = source instanceof vscode.Uri ? source : (await vscode.window.showOpenDialog({ filters }))?.[0];
  if (!uri) return;
  const records = await recordsIn(uri).catch((error: unknown) => {
    throw new Error(`Cannot import ${uri.fsPath}. ${messageOf(error)}`, { cause: error });
  });

  // A checkout may have any name. Names matter only to tell several folders apart.
  const { all } = resources.folders;
  const byName = groupBy(records, ({ folder }) => folder);
  let [added, withoutFolder] = [0, 0];
  for (const [name, own] of byName) {
    const holdsFiles = ({ resource }: (typeof all)[number]): boolean =>
      own.some(({ path }) => resources.factsOf(resources.within(resource, path)));
    const isOnly = byName.size === 1 && all.length === 1;
    const folder = isOnly ? all[0] : (all.find((one) => one.name === name) ?? all.find(holdsFiles));
    if (!folder) withoutFolder += own.length;
    else {
      const stored = own.map((record) => fromTeamFile(record, folder.resource, resources));
      added += await userMarkers.adopt(folder.resource, stored, false);
    }
  }
  const known = records.length - added - withoutFolder;
  const sentences = [
    `Imported ${counted(added, 'marker')}.`,
    known > 0 && `${counted(known, 'was', 'were')} here already.`,
    withoutFolder > 0 && `${counted(withoutFolder, 'belongs', 'belong')} to a folder that is not open.`,
  ];
  void inform(sentences.filter(Boolean).join(' '));
}

async function recordsIn(uri: vscode.Uri): Promise<readonly TeamRecord[]> {
  const bytes = await readBytes(uri, MAX_TEAM_FILE_BYTES);
  if (isBinary(bytes)) throw new Error('It is not text.');
  if (hasInvalidBytes(bytes, charsetOf(bytes))) throw new Error('It is in an unknown encoding. Save it as UTF-8.');
  const text = decode(bytes);
  if (!text.trim()) throw new Error('It is empty.');
  const { records, fault } = parseTeamFile(text);
  if (fault) throw new Error(fault.message);
  return records;
}
