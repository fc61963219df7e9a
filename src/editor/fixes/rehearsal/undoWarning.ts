// A rehearsal stays in a document's undo history, which no extension can clear.
import * as vscode from 'vscode';
import { editDocument } from '../../host/edits';
import { showError, warn } from '../../host/messages';
import type { RehearsedText } from './rehearsedText';

/** Each holds a few texts of its file. */
const MAX_WATCHED = 200;

/** The edit that took a rehearsal out of a document. */
interface Watched {
  readonly uri: string;
  readonly text: RehearsedText;
  readonly before: string;
  readonly after: string;
  /** Whether the document has the text `after`. */
  isAfter: boolean;
  isUndone: boolean;
}

const watched: Watched[] = [];

export function watchForUndo({ uri }: vscode.TextDocument, text: RehearsedText, before: string, after: string): void {
  watched.unshift({ uri: String(uri), text, before, after, isAfter: true, isUndone: false });
  watched.splice(MAX_WATCHED);
}

/** Says so when an undo brings rehearsed text back, and offers to take it out again. */
export function registerUndoWarning(): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const inDocument = contentChanges.length > 0 ? watched.filter(({ uri }) => uri === String(document.uri)) : [];
    if (inDocument.length === 0) return;
    const now = document.getText();
    const isUndo = reason === vscode.TextDocumentChangeReason.Undo;
    const undone = inDocument.find(({ isAfter, before }) => isUndo && isAfter && before === now);
    for (const one of inDocument) {
      one.isAfter = one.after === now;
      one.isUndone = !one.isAfter && (one.isUndone || one === undone);
      if (one.isUndone) one.text.noteOther(now);
    }
    if (undone) offerToTakeOut(document.uri, undone).catch(showError);
  });
}

async function offerToTakeOut(uri: vscode.Uri, undone: Watched): Promise<void> {
  const name = vscode.workspace.asRelativePath(uri);
  if (!(await warn(`Undo brought back fixes that were only tried out in ${name}.`, 'Take Them Out'))) return;
  const document = await vscode.workspace.openTextDocument(uri);
  undone.text.noteOther(document.getText());
  if (undone.isUndone) await editDocument(document, undone.text.editsBack());
}
