import * as vscode from 'vscode';
import { isObject } from '../../core/json';
import { ownDiagnostics } from '../diagnostics/ownDiagnostics';
import { after, answerOf, waitUntil } from '../host/waiting';

/** How long a language's extension gets to start and say its first word. */
const START_MILLISECONDS = 5000;
/** Past this, a batch counts as checked even if its diagnostics keep changing. */
const LIMIT_MILLISECONDS = 120_000;

const TYPESCRIPT_LANGUAGES = ['typescript', 'typescriptreact', 'javascript', 'javascriptreact'];

/** Tells when language extensions have had their say on some documents, which VS Code has no event for. */
export class Settling {
  private readonly startedLanguages = new Set<string>();

  constructor(private readonly log: vscode.LogOutputChannel) {}

  /**
   * Waits until the documents' diagnostics have stopped changing, or until `isEnough`. They need tabs.
   * Resolves to those that got no answer.
   */
  async wait(
    documents: readonly vscode.TextDocument[],
    signal: AbortSignal,
    isEnough = () => false,
  ): Promise<Set<vscode.TextDocument>> {
    const unanswered = new Set(documents);
    if (documents.length === 0 || isEnough()) return unanswered;
    const uris = new Set(documents.map(({ uri }) => uri.toString()));
    const quietTime = vscode.workspace.getConfiguration('markers').get('checkFiles.quietTime', 1000);
    const began = Date.now();
    let lastHeard = began;
    const subscription = vscode.languages.onDidChangeDiagnostics((event) => {
      if (event.uris.some((uri) => uris.has(uri.toString()))) lastHeard = Date.now();
      const named = new Set(event.uris.map(String));
      for (const document of unanswered) if (named.has(String(document.uri))) unanswered.delete(document);
    });

    const isOver = after(LIMIT_MILLISECONDS);
    const stop = new AbortController();
    // Set when TypeScript has said which of its files have problems.
    let awaited: readonly vscode.TextDocument[] | undefined;
    let answeredAt = began;
    void withTypeScriptProblems(documents, isOver, stop.signal).then((found) => {
      [awaited, answeredAt] = [found, Date.now()];
    });

    const isQuiet = (): boolean => {
      if (!awaited) return false;
      for (const document of documents) if (hasSpoken(document)) this.startedLanguages.add(document.languageId);
      const isStarting = documents.some(
        ({ languageId }) => !this.startedLanguages.has(languageId) && !TYPESCRIPT_LANGUAGES.includes(languageId),
      );
      // Validation may be switched off, so even promised problems are not waited for without end.
      const patience = isStarting || !awaited.every(hasSpoken) ? Math.max(START_MILLISECONDS, quietTime) : quietTime;
      return Date.now() - lastHeard > patience && (awaited.every(hasSpoken) || Date.now() - answeredAt > patience);
    };
    try {
      await waitUntil(() => isEnough() || isQuiet(), isOver, signal);
      if (isOver()) this.log.warn('The problems of some checked files kept changing, so some may be missing.');
      for (const { languageId } of documents) this.startedLanguages.add(languageId);
      return new Set([...unanswered].filter(({ languageId }) => !TYPESCRIPT_LANGUAGES.includes(languageId)));
    } finally {
      subscription.dispose();
      stop.abort();
    }
  }
}

function hasSpoken({ uri }: vscode.TextDocument): boolean {
  return vscode.languages.getDiagnostics(uri).some((diagnostic) => !ownDiagnostics.has(diagnostic));
}

/** TypeScript is silent about a clean file and may take a minute to load a project, but it can be asked directly. */
async function withTypeScriptProblems(
  documents: readonly vscode.TextDocument[],
  isOver: () => boolean,
  signal: AbortSignal,
): Promise<vscode.TextDocument[]> {
  const found: vscode.TextDocument[] = [];
  try {
    for (const document of documents.filter(({ languageId }) => TYPESCRIPT_LANGUAGES.includes(languageId))) {
      await vscode.extensions.getExtension('vscode.typescript-language-features')?.activate();
      for (const request of ['semanticDiagnosticsSync', 'suggestionDiagnosticsSync']) {
        const asking = vscode.commands.executeCommand('typescript.tsserverRequest', request, { file: document.uri });
        const response = await answerOf(asking, isOver, signal);
        if (!isObject(response) || !Array.isArray(response.body) || response.body.length === 0) continue;
        found.push(document);
        break;
      }
    }
  } catch {
    // Then TypeScript is waited for like any other language.
  }
  return found;
}
