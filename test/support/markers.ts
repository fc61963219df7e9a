// For integration tests: markers and edits in few words.
import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import type { Marker, MarkerQuery } from '../../src/api';
import { api, open, reset, until, write } from './editor';
import { parseMarked } from './notation';

let folders = 0;

/** A folder name that no earlier test used, since VS Code holds on to closed documents for minutes. */
export const freshFolder = () => `t${process.pid}_${++folders}`;

/** Leaves no file, editor, marker or configuration behind. */
export async function resetAll(): Promise<void> {
  const markers = await api();
  await reset();
  await markers.deleteMarkers({});
  await write('markers.json', '{}');
  await vscode.commands.executeCommand('markers.reloadConfiguration');
  await vscode.workspace.fs.delete(vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, 'markers.json'));
  await markers.whenIdle();
}

/** Writes markers.json and waits until it applies. */
export async function configure(config: object | string): Promise<vscode.Uri> {
  const uri = await write('markers.json', typeof config === 'string' ? config : JSON.stringify(config, null, 2));
  await (await api()).whenIdle();
  return uri;
}

export async function messages(query?: MarkerQuery): Promise<string[]> {
  return (await api())
    .findMarkers(query)
    .map(({ attributes }) => String(attributes.message))
    .sort();
}

export async function current(marker: Pick<Marker, 'id'>): Promise<Marker> {
  const found = (await api()).findMarkers().find(({ id }) => id === marker.id);
  assert.ok(found, 'the marker is gone');
  return found;
}

/** Opens a file and puts a marker on its «range». */
export async function openMarked(path: string, marked: string, type = 'bookmark') {
  const { text, range } = parseMarked(marked);
  const editor = await open(path, text);
  const { startLine, startColumn, endLine, endColumn } = range!;
  const marker = await (
    await api()
  ).createMarker({
    type,
    resource: editor.document.uri,
    range: new vscode.Range(startLine, startColumn, endLine, endColumn),
    attributes: { message: 'label' },
  });
  return { editor, document: editor.document, marker };
}

/** Waits for the window's echo of a selection, which would otherwise overwrite the next one when it comes late. */
export async function select(editor: vscode.TextEditor, ...bounds: [number, number, number, number]): Promise<void> {
  const selection = new vscode.Selection(...bounds);
  await until(async () => {
    editor.selection = selection;
    await vscode.commands.executeCommand('noop');
    return editor.selection.isEqual(selection);
  });
}

/** Toggles a bookmark on a line, as the key does, and returns it. */
export async function bookmarkLine(editor: vscode.TextEditor, line: number): Promise<Marker> {
  await select(editor, line, 0, line, 0);
  await until(() => vscode.window.activeTextEditor?.document === editor.document);
  await vscode.commands.executeCommand('markers.toggleBookmark');
  const all = (await api()).findMarkers({ resource: editor.document.uri, type: 'bookmark' });
  return all.find(({ range, unplaced }) => range?.start.line === line && !unplaced)!;
}

/** Replaces the first occurrence of `from`, with an edit of just that text. */
export async function replace(document: vscode.TextDocument, from: string, to: string): Promise<void> {
  const offset = document.getText().indexOf(from);
  assert.ok(offset >= 0, `no "${from}" in the document`);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(
    document.uri,
    new vscode.Range(document.positionAt(offset), document.positionAt(offset + from.length)),
    to,
  );
  assert.ok(await vscode.workspace.applyEdit(edit));
}

/** The text of a file as the user would see it. */
export async function textOf(uri: vscode.Uri): Promise<string> {
  const document = vscode.workspace.textDocuments.find((candidate) => candidate.uri.toString() === uri.toString());
  return document?.getText() ?? vscode.workspace.decode(await vscode.workspace.fs.readFile(uri), { uri });
}

/** The trimmed line that a marker is on now, or "unplaced". */
export async function lineOf(marker: Pick<Marker, 'id'>): Promise<string> {
  const { resource, range, unplaced } = await current(marker);
  return unplaced ? 'unplaced' : (await textOf(resource)).split(/\r?\n/)[range!.start.line]?.trim();
}
