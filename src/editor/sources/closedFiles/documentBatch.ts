import * as vscode from 'vscode';
import { SCRIPT_LANGUAGES } from '../../../core/sources/tools/catalogShorthands';
import type { Linter } from '../../../core/sources/tools/editorLinters';
import { isObject } from '../../../core/unknownValues';
import { urisWithTabs } from '../../host/tabs';
import { answerOf } from '../../host/waiting';
import type { DiagnosticProvider } from './providerTimeouts';
import type { PublishTracker } from './publishTracker';

const TYPESCRIPT_SOURCE = 'ts';

/** Documents that are waited for together. Knows which providers have yet to answer for each. */
export class DocumentBatch {
  /** Whether TypeScript, asked directly, has problems for a document, and for which version of it. */
  private readonly verdicts = new Map<vscode.TextDocument, { hasProblems: boolean; version: number }>();
  /** The versions that were clean before being reopened. The repeated empty answer may go unnoticed. */
  private readonly clean = new Map<vscode.TextDocument, number>();
  /** The expected linters that are evidently installed. */
  present: readonly Linter[] = [];

  constructor(
    readonly documents: readonly vscode.TextDocument[],
    private readonly publishes: PublishTracker,
    private readonly expected: ReadonlyMap<vscode.TextDocument, readonly Linter[]>,
  ) {}

  get linters(): Linter[] {
    return [...new Set([...this.expected.values()].flat())];
  }

  isPresent(provider: DiagnosticProvider): boolean {
    return typeof provider !== 'string' && this.present.includes(provider);
  }

  noteVerdict(document: vscode.TextDocument, hasProblems: boolean): void {
    this.verdicts.set(document, { hasProblems, version: document.version });
  }

  noteReopening(document: vscode.TextDocument): void {
    if (this.isAnswered(document)) this.clean.set(document, document.version);
  }

  /** Whether TypeScript has yet to publish what it knows. */
  awaitsTypeScript(document: vscode.TextDocument): boolean {
    const verdict = this.verdicts.get(document);
    if (!verdict) return false;
    const state = this.publishes.of(document);
    const hasPublished = state.known.some(({ source }) => source === TYPESCRIPT_SOURCE);
    return state.hasStale(TYPESCRIPT_SOURCE) || (verdict.hasProblems && !hasPublished);
  }

  /** The providers that have not answered for a document, including linters that may not be installed. */
  missingFor(document: vscode.TextDocument): DiagnosticProvider[] {
    const state = this.publishes.of(document);
    const linters = (this.expected.get(document) ?? []).filter((linter) => {
      const isRunning = this.hasAnsweredAny(linter) || (this.isPresent(linter) && this.publishes.answerTimesOf(linter));
      return !this.hasAnswerFrom(document, linter) && !(isRunning && state.mayHaveAnswerFrom(linter.source));
    });
    const hasAnswer = state.hasAnswer || this.verdicts.get(document)?.version === document.version;
    return hasAnswer && !state.hasStale(TYPESCRIPT_SOURCE) ? linters : [document.languageId, ...linters];
  }

  isAnswered(document: vscode.TextDocument): boolean {
    const isOptional = (provider: DiagnosticProvider): boolean =>
      typeof provider !== 'string' && !this.isPresent(provider);
    if (document.isClosed) return false;
    return this.clean.get(document) === document.version || this.missingFor(document).every(isOptional);
  }

  hasAnsweredAny(provider: DiagnosticProvider, documents = this.documents): boolean {
    return documents.some((document) =>
      typeof provider === 'string'
        ? document.languageId === provider && this.publishes.of(document).hasAnswer
        : this.expected.get(document)?.includes(provider) && this.hasAnswerFrom(document, provider),
    );
  }

  private hasAnswerFrom(document: vscode.TextDocument, linter: Linter): boolean {
    const state = this.publishes.of(document);
    return (
      state.hasAnswerFrom(linter.source) ||
      (this.isPresent(linter) && state.suggestsAnswerFrom(linter.source, Date.now()))
    );
  }
}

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
