import * as vscode from 'vscode';
import { after, waitUntil } from '../../host/waiting';

/** Events caused by the closing must end before the reopening, or they would be mistaken for the answer. */
const CLOSED_MILLISECONDS = 300;
const MAX_CLOSED_MILLISECONDS = 3000;

const reopening = new WeakSet<vscode.TextDocument>();

export function isReopening(document: vscode.TextDocument): boolean {
  return reopening.has(document);
}

/** A plain text document cannot be switched to plain text, and a visible editor would flicker. */
export function canReopen(document: vscode.TextDocument): boolean {
  const isVisible = vscode.window.visibleTextEditors.some((editor) => editor.document === document);
  return !isVisible && !document.isClosed && !reopening.has(document) && document.languageId !== 'plaintext';
}

/**
 * Switches documents to plain text and back, which extensions see as closing and opening them. This recovers the
 * documents that a starting server has lost.
 */
export async function reopenByLanguage(documents: readonly vscode.TextDocument[], signal: AbortSignal): Promise<void> {
  const languages = new Map(documents.map((document) => [document, document.languageId]));
  const uris = new Set(documents.map(({ uri }) => uri.toString()));
  let isQuiet = after(CLOSED_MILLISECONDS);
  const subscription = vscode.languages.onDidChangeDiagnostics((event) => {
    if (event.uris.some((uri) => uris.has(uri.toString()))) isQuiet = after(CLOSED_MILLISECONDS);
  });
  const switchAll = (languageOf: (own: string) => string): Promise<unknown> =>
    Promise.allSettled(
      [...languages].map(async ([document, own]) =>
        vscode.languages.setTextDocumentLanguage(document, languageOf(own)),
      ),
    );
  for (const document of documents) reopening.add(document);
  try {
    await switchAll(() => 'plaintext');
    isQuiet = after(CLOSED_MILLISECONDS);
    await waitUntil(() => isQuiet(), after(MAX_CLOSED_MILLISECONDS), signal);
  } finally {
    subscription.dispose();
    await switchAll((own) => own);
    for (const document of documents) reopening.delete(document);
  }
}
