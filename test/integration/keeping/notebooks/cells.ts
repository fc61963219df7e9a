import * as vscode from 'vscode';
import { api, until } from '../../../support/editor';

/** The markers of a file as "cell:line message", counted from 1. */
export async function placesIn(resource: vscode.Uri, type?: string): Promise<string[]> {
  const markers = await api();
  await markers.whenIdle();
  return markers
    .findMarkers({ resource, type })
    .map(({ attributes, range, unplaced, excerpt }) =>
      unplaced ? 'unplaced' : `${attributes.cell}:${range.start.line + 1} ${attributes.message ?? excerpt}`,
    )
    .sort();
}

export async function show(uri: vscode.Uri): Promise<vscode.NotebookDocument> {
  return (await vscode.window.showNotebookDocument(await vscode.workspace.openNotebookDocument(uri))).notebook;
}

export async function putCursor(notebook: vscode.NotebookDocument, index: number, line: number): Promise<void> {
  const { document } = notebook.cellAt(index);
  await until(async () => {
    await vscode.commands.executeCommand('vscode.open', document.uri, {
      selection: new vscode.Range(line, 0, line, 0),
    });
    const editor = vscode.window.activeTextEditor;
    return editor?.document === document && editor.selection.active.line === line;
  });
}

export async function addCellOnTop(notebook: vscode.NotebookDocument, source: string): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  const cell = new vscode.NotebookCellData(vscode.NotebookCellKind.Code, source, 'python');
  edit.set(notebook.uri, [vscode.NotebookEdit.insertCells(0, [cell])]);
  await vscode.workspace.applyEdit(edit);
}
