import * as vscode from 'vscode';
import { editsFirst, type FileEdit, type FileOperation } from '../../core/fixes/mergeEdits';
import type { Marker } from '../../core/model/markers/marker';
import { splitLines } from '../../core/model/text/lines';
import { indentedLike, plainTextOf } from '../../core/model/text/snippet';
import { isObject } from '../../core/unknownValues';
import { entriesOf } from '../host/edits';
import { exists, type TextSnapshot } from '../host/fileTexts';
import type { Host } from '../host/host';
import { fromEditorRange } from '../host/ranges';
import type { Resources } from '../host/resources';
import { skip, type EditFix, type Skip } from './resolution';

export const CHANGES_NOTHING = 'The fix changes nothing.';
export const INCOMPLETE = 'VS Code does not pass all of it on. Apply it from the light bulb.';

/** What a `WorkspaceEdit` from another extension holds. */
export interface ForeignEdit {
  /** Absent if there is no edit at all. */
  readonly edits: readonly (FileEdit & { readonly needsIndent?: boolean })[] | undefined;
  readonly operations: readonly (FileOperation & { readonly isOptional?: boolean })[];
  /** Part of the edit cannot be read, such as a change to a notebook's cells. */
  readonly isIncomplete: boolean;
}

export function readEdit(edit: vscode.WorkspaceEdit | undefined, resources: Resources): ForeignEdit {
  const edits: NonNullable<ForeignEdit['edits']>[number][] = [];
  const operations: ForeignEdit['operations'][number][] = [];
  let isIncomplete = false;
  for (const { uri, edit: change, range, keepWhitespace, from, to, options } of edit ? entriesOf(edit) : []) {
    const [resource, source, target] = [uri, from, to].map((one) => one instanceof vscode.Uri && resources.of(one));
    const { contents, ignoreIfExists, ignoreIfNotExists } = isObject(options) ? options : {};
    const isOptional = ignoreIfExists === true || ignoreIfNotExists === true;
    if (resource && change instanceof vscode.TextEdit) {
      edits.push({ resource, range: fromEditorRange(change.range), text: change.newText });
    } else if (resource && change instanceof vscode.SnippetString && range instanceof vscode.Range) {
      const text = plainTextOf(change.value);
      edits.push({ resource, range: fromEditorRange(range), text, needsIndent: keepWhitespace !== true });
    } else if (source) {
      operations.push({
        resource: source,
        isOptional,
        ...(target ? { kind: 'rename', to: target } : { kind: 'delete' }),
      });
    } else if (target && (contents === undefined || contents instanceof Uint8Array)) {
      operations.push({ kind: 'create', resource: target, text: new TextDecoder().decode(contents), isOptional });
    } else {
      isIncomplete = true;
    }
  }
  return { edits: edit && edits, operations, isIncomplete };
}

/** @param snapshot the text of the marker's own file that the edits were made for */
export async function editFixOf(
  host: Host,
  marker: Marker,
  foreign: ForeignEdit,
  snapshot: TextSnapshot,
): Promise<EditFix | Skip> {
  if (foreign.isIncomplete) return skip(marker, INCOMPLETE);
  const possible = await possibleOperations(host, foreign.operations);
  if (typeof possible === 'string') return skip(marker, possible);
  const { edits: found, operations } = editsFirst(foreign.edits ?? [], possible);
  if (found.length + possible.length === 0) return skip(marker, CHANGES_NOTHING);

  const basis = new Map([[marker.resource, snapshot]]);
  const edits: FileEdit[] = [];
  for (const { resource, range, text, needsIndent } of found as NonNullable<ForeignEdit['edits']>) {
    const file = basis.get(resource) ?? (await host.texts.read(resource));
    if (typeof file === 'string') return skip(marker, 'A file that it changes cannot be read.');
    basis.set(resource, file);
    const line = needsIndent ? splitLines(file.text)[range.startLine]?.slice(0, range.startColumn) : undefined;
    edits.push({ resource, range, text: line === undefined ? text : indentedLike(text, line, file.text) });
  }
  return { kind: 'edit', markers: [marker], edits, operations, basis: [...basis.values()] };
}

/** Drops optional operations that do not apply. Returns a reason if one is impossible or could not be undone. */
async function possibleOperations(
  { resources }: Host,
  all: ForeignEdit['operations'],
): Promise<FileOperation[] | string> {
  const possible: FileOperation[] = [];
  for (const { isOptional, ...operation } of all) {
    const created = operation.kind === 'rename' ? operation.to : operation.resource;
    const stat = vscode.workspace.fs.stat(resources.uriOf(operation.resource));
    const type = await stat.then(
      (found) => found.type,
      () => vscode.FileType.Unknown,
    );
    const obstacle =
      (operation.kind !== 'create' && !(type & vscode.FileType.File) && 'It renames or deletes what is not a file.') ||
      (operation.kind !== 'delete' && (await exists(resources.uriOf(created))) && 'The file that it makes exists.');
    if (!obstacle) possible.push(operation);
    else if (!isOptional || type & vscode.FileType.Directory) return obstacle;
  }
  return possible;
}
