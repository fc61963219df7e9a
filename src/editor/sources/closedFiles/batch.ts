import type * as vscode from 'vscode';
import type { Linter } from '../../../core/tools/editorLinters';
import type { Answers } from './answers';
import type { Voice } from './voices';

const TYPESCRIPT_SOURCE = 'ts';

/** Documents that are waited for together, and whose answer each still lacks. */
export class Batch {
  /** Whether TypeScript, asked directly, has problems for a document, and for which version of it. */
  private readonly verdicts = new Map<vscode.TextDocument, { hasProblems: boolean; version: number }>();
  /** The versions that were found clean before a nudge, whose repeated answer may pass unnoticed. */
  private readonly clean = new Map<vscode.TextDocument, number>();
  /** The expected linters that are evidently installed. */
  present: readonly Linter[] = [];

  constructor(
    readonly documents: readonly vscode.TextDocument[],
    private readonly answers: Answers,
    private readonly expected: ReadonlyMap<vscode.TextDocument, readonly Linter[]>,
  ) {}

  get linters(): Linter[] {
    return [...new Set([...this.expected.values()].flat())];
  }

  isPresent(voice: Voice): boolean {
    return typeof voice !== 'string' && this.present.includes(voice);
  }

  noteVerdict(document: vscode.TextDocument, hasProblems: boolean): void {
    this.verdicts.set(document, { hasProblems, version: document.version });
  }

  noteNudge(document: vscode.TextDocument): void {
    if (this.isAnswered(document)) this.clean.set(document, document.version);
  }

  /** Whether TypeScript has yet to publish what it knows. */
  awaitsTypeScript(document: vscode.TextDocument): boolean {
    const verdict = this.verdicts.get(document);
    if (!verdict) return false;
    const hearing = this.answers.of(document);
    const hasPublished = hearing.known.some(({ source }) => source === TYPESCRIPT_SOURCE);
    return hearing.lingers(TYPESCRIPT_SOURCE) || (verdict.hasProblems && !hasPublished);
  }

  /** The voices that have not spoken on a document, including linters that may not be installed. */
  missingFor(document: vscode.TextDocument): Voice[] {
    const hearing = this.answers.of(document);
    const linters = (this.expected.get(document) ?? []).filter((linter) => {
      const isRunning = this.hasBegun(linter) || (this.isPresent(linter) && this.answers.heardFrom(linter));
      return !this.hasHeard(document, linter) && !(isRunning && hearing.mayHaveHeard(linter.source));
    });
    const hasAnswer = hearing.hasAnswer || this.verdicts.get(document)?.version === document.version;
    return hasAnswer && !hearing.lingers(TYPESCRIPT_SOURCE) ? linters : [document.languageId, ...linters];
  }

  isAnswered(document: vscode.TextDocument): boolean {
    const isOptional = (voice: Voice): boolean => typeof voice !== 'string' && !this.isPresent(voice);
    if (document.isClosed) return false;
    return this.clean.get(document) === document.version || this.missingFor(document).every(isOptional);
  }

  /** Whether a voice has spoken on any of some documents. */
  hasBegun(voice: Voice, documents = this.documents): boolean {
    return documents.some((document) =>
      typeof voice === 'string'
        ? document.languageId === voice && this.answers.of(document).hasAnswer
        : this.expected.get(document)?.includes(voice) && this.hasHeard(document, voice),
    );
  }

  private hasHeard(document: vscode.TextDocument, linter: Linter): boolean {
    const hearing = this.answers.of(document);
    return hearing.hasHeard(linter.source) || (this.isPresent(linter) && hearing.hintsAt(linter.source, Date.now()));
  }
}
