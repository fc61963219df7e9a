import * as vscode from 'vscode';
import { contentOf, type Content } from '../../../core/history/lineage';
import { isNotebookPath } from '../../../core/markers/cells';
import type { Resource } from '../../../core/markers/resource';
import { splitLines } from '../../../core/text/lines';
import type { WorkingFile } from '../../../node/git/workingFiles';
import type { Host } from '../../host/host';

/** Tells apart the documents of one file, since versions restart when the file is opened again. */
const serials = new WeakMap<vscode.TextDocument, number>();
let lastSerial = 0;

/** Undefined for a resource that is not on disk. */
export function workingFileOf(host: Host, file: Resource): WorkingFile | undefined {
  const { resources, texts } = host;
  const uri = resources.uriOf(file);
  if (uri.scheme !== 'file') return undefined;
  const read = (): Content => {
    const parts = resources.notebooks.documentsOf(file)?.map((cell) => splitLines(cell.getText()));
    if (parts) return { parts, isNotebook: true };
    return contentOf(texts.documentOf(file)?.getText() ?? '', isNotebookPath(file));
  };
  const version = openVersionOf(host, file);
  return {
    path: uri.fsPath,
    encoding: () => texts.documentOf(file)?.encoding ?? vscode.workspace.getConfiguration('files', uri).get('encoding'),
    open: version === undefined ? undefined : { version, read },
  };
}

export function openVersionOf({ resources, texts }: Host, file: Resource): string | undefined {
  const document = texts.documentOf(file);
  return (resources.notebooks.documentsOf(file) ?? (document && [document]))?.map(versionOf).join();
}

function versionOf(document: vscode.TextDocument): string {
  if (!serials.has(document)) serials.set(document, ++lastSerial);
  return `${serials.get(document) ?? 0}.${document.version}`;
}
