// Rehearsed fixes can outlast their rehearsal: in the undo history, which no extension can clear, or through Save As.
import * as vscode from 'vscode';
import { editDocument } from '../../host/edits';
import { showError, warn } from '../../host/messages';
import type { RehearsedText } from './rehearsedText';

/** Limited, because each entry holds several texts of its file. */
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

/** Documents that got another's whole text during a rehearsal, as by Save As, and have not been saved since. */
export const unsavedCopies = new WeakMap<vscode.TextDocument, RehearsedText>();

export function registerStrayFixWarnings(): vscode.Disposable {
  const { workspace } = vscode;
  return vscode.Disposable.from(workspace.onDidChangeTextDocument(onEdit), workspace.onDidSaveTextDocument(onSave));
}

function onEdit({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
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
  if (!undone) return;
  const message = `Undo brought back fixes that were only tried out in ${nameOf(document)}.`;
  offerToTakeOut(message, document, undone.text, () => undone.isUndone).catch(showError);
}

/** It only offers, because a command that makes two files alike and saves them looks the same as Save As. */
function onSave(document: vscode.TextDocument): void {
  const text = unsavedCopies.get(document);
  if (!text) return;
  unsavedCopies.delete(document);
  text.noteOther(document.getText());
  const message = `${nameOf(document)} was saved with fixes that were only tried out.`;
  if (text.editsBack().length > 0) offerToTakeOut(message, document, text).catch(showError);
}

async function offerToTakeOut(
  message: string,
  { uri }: vscode.TextDocument,
  text: RehearsedText,
  isStillThere = () => true,
): Promise<void> {
  if (!(await warn(message, 'Take Them Out'))) return;
  const document = await vscode.workspace.openTextDocument(uri);
  text.noteOther(document.getText());
  if (isStillThere()) await editDocument(document, text.editsBack());
}

function nameOf({ uri }: vscode.TextDocument): string {
  return vscode.workspace.asRelativePath(uri);
}
