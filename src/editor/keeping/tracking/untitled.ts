import * as vscode from 'vscode';
import type { Resource } from '../../../core/markers/resource';
import { sameLines, splitLines } from '../../../core/text/lines';
import type { Workbench } from '../../config/workbench';
import type { Renames } from './renames';

/**
 * Takes an untitled document's markers along to the file that it is saved as. VS Code has no event for that: it copies
 * the text into the file's document, saves that, and closes the untitled one.
 */
export function followUntitled({ store, texts }: Workbench, renames: Renames): vscode.Disposable {
  const copies = new WeakMap<vscode.TextDocument, Resource>();
  const linesOf = (document: vscode.TextDocument): string[] => splitLines(document.getText());

  function noteIfCopy(document: vscode.TextDocument): void {
    if (document.isUntitled) return;
    for (const other of vscode.workspace.textDocuments) {
      if (!other.isUntitled || other.lineCount !== document.lineCount || !store.has(texts.resourceOf(other))) continue;
      if (sameLines(linesOf(other), linesOf(document))) copies.set(other, texts.resourceOf(document));
    }
  }

  return vscode.Disposable.from(
    // By the time that it is saved, a formatter may have changed the copy.
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges[0]?.rangeOffset === 0 && contentChanges[0].text !== '') noteIfCopy(document);
    }),
    vscode.workspace.onDidSaveTextDocument(noteIfCopy),
    vscode.workspace.onDidCloseTextDocument((document) => {
      const file = copies.get(document);
      // A change of language is reported as a close too.
      if (file !== undefined && document.isClosed) renames.move(texts.resourceOf(document), file, 'zero');
    }),
  );
}
