import * as vscode from 'vscode';
import { SCRIPT_LANGUAGES } from '../../../core/tools/toolParts';
import { isObject } from '../../../core/unknowns';
import { urisWithTabs } from '../../host/tabs';
import { answerOf } from '../../host/waiting';

/**
 * Asks TypeScript directly whether each document has problems. Waiting for diagnostics is not enough: it publishes
 * nothing for a clean file, and may take a minute to load a project.
 */
export async function typeScriptVerdicts(
  documents: readonly vscode.TextDocument[],
  isOver: () => boolean,
  signal: AbortSignal,
  onVerdict: (document: vscode.TextDocument, hasProblems: boolean) => void,
): Promise<void> {
  // TypeScript would answer for a document that has no tab, but never publish its problems.
  const shown = urisWithTabs();
  try {
    for (const document of documents) {
      if (!SCRIPT_LANGUAGES.includes(document.languageId) || !shown.has(document.uri.toString())) continue;
      await vscode.extensions.getExtension('vscode.typescript-language-features')?.activate();
      let count: number | undefined;
      for (const request of ['semanticDiagnosticsSync', 'suggestionDiagnosticsSync']) {
        signal.throwIfAborted();
        const asking = vscode.commands.executeCommand('typescript.tsserverRequest', request, { file: document.uri });
        const response = await answerOf(asking, isOver, signal);
        if (isObject(response) && Array.isArray(response.body)) count = response.body.length;
        if (count) break;
      }
      if (count !== undefined) onVerdict(document, count > 0);
    }
  } catch {
    // Then TypeScript is waited for like any other language.
  }
}
