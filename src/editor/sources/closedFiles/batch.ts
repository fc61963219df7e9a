import type * as vscode from 'vscode';
import type { Linter } from '../../../core/tools/editorLinters';
import type { Answers } from './answers';
import type { Voice } from './voices';

const TYPESCRIPT_SOURCE = 'ts';

/** Documents that are waited for together. Knows which providers have yet to answer for each. */
export class Batch {
  /** Whether TypeScript, asked directly, has problems for a document, and for which version of it. */
  private readonly verdicts = new Map<vscode.TextDocument, { hasProblems: boolean; version: number }>();
  /** The versions that were clean before being reopened. The repeated empty answer may go unnoticed. */
  private readonly clean = new Map<vscode.TextDocument, number>();
  /** The expected linters that are evidently installed. */
  present: readonly Linter[] = [];

  constructor(
    readonly documents: readonly vscode.TextDocument[],
    private readonly publishes: Answers,
    private readonly expected: ReadonlyMap<vscode.TextDocument, readonly Linter[]>,
  ) {}

  get linters(): Linter[] {
    return [...new Set([...this.expected.values()].flat())];
  }

  isPresent(provider: Voice): boolean {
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
    return state.lingers(TYPESCRIPT_SOURCE) || (verdict.hasProblems && !hasPublished);
  }

  /** The providers that have not answered for a document, including linters that may not be installed. */
  missingFor(document: vscode.TextDocument): Voice[] {
    const state = this.publishes.of(document);
    const linters = (this.expected.get(document) ?? []).filter((linter) => {
      const isRunning = this.hasAnsweredAny(linter) || (this.isPresent(linter) && this.publishes.answerTimesOf(linter));
      return !this.hasAnswerFrom(document, linter) && !(isRunning && state.mayHaveHeard(linter.source));
    });
    const hasAnswer = state.hasAnswer || this.verdicts.get(document)?.version === document.version;
    return hasAnswer && !state.lingers(TYPESCRIPT_SOURCE) ? linters : [document.languageId, ...linters];
  }

  isAnswered(document: vscode.TextDocument): boolean {
    const isOptional = (provider: Voice): boolean => typeof provider !== 'string' && !this.isPresent(provider);
    if (document.isClosed) return false;
    return this.clean.get(document) === document.version || this.missingFor(document).every(isOptional);
  }

  hasAnsweredAny(provider: Voice, documents = this.documents): boolean {
    return documents.some((document) =>
      typeof provider === 'string'
        ? document.languageId === provider && this.publishes.of(document).hasAnswer
        : this.expected.get(document)?.includes(provider) && this.hasAnswerFrom(document, provider),
    );
  }

  private hasAnswerFrom(document: vscode.TextDocument, linter: Linter): boolean {
    const state = this.publishes.of(document);
    return state.hasHeard(linter.source) || (this.isPresent(linter) && state.hintsAt(linter.source, Date.now()));
  }
}
