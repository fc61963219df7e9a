import type * as vscode from 'vscode';
import { Lifetime } from '../../host/lifetime';
import { Answers } from './answers';
import { Batch } from './batch';
import { expectedLinters } from './expectedLinters';
import { Vigil, type Listeners } from './vigil';
import { Voices } from './voices';

/** Tells when language extensions have had their say on some documents, which VS Code has no event for. */
export class Settling extends Lifetime {
  private readonly answers = this.own(new Answers());
  private readonly voices = new Voices(this.answers);

  constructor(private readonly log: vscode.LogOutputChannel) {
    super();
  }

  /**
   * Waits until the documents' diagnostics have stopped changing, or until `isEnough`. They need tabs.
   * Resolves to those that got no answer for their present text.
   *
   * It asks for code actions meanwhile, which makes ESLint forget the edits behind its earlier ones.
   * @param onProgress is told how many have an answer so far
   */
  async wait(
    documents: readonly vscode.TextDocument[],
    signal: AbortSignal,
    isEnough = () => false,
    onProgress: (answered: number) => void = () => undefined,
  ): Promise<Set<vscode.TextDocument>> {
    if (documents.length === 0 || isEnough())
      return new Set(documents.filter((document) => !this.answers.of(document).hasAnswer));
    return this.keepVigil(documents, { signal, isEnough, onProgress }, (vigil) => vigil.insist());
  }

  /** Whether a diagnostic is about an older text of its document. */
  isOutdated(document: vscode.TextDocument, { source = '' }: vscode.Diagnostic): boolean {
    return this.answers.of(document).lingers(source);
  }

  /** Like `wait`, but disturbs neither the document nor its extensions. */
  async listen(document: vscode.TextDocument, signal: AbortSignal): Promise<void> {
    const listeners = { signal, isEnough: () => false, onProgress: () => undefined };
    await this.keepVigil([document], listeners, (vigil) => vigil.listen());
  }

  private async keepVigil(
    documents: readonly vscode.TextDocument[],
    listeners: Listeners,
    keep: (vigil: Vigil) => Promise<void>,
  ): Promise<Set<vscode.TextDocument>> {
    const batch = new Batch(documents, this.answers, await expectedLinters(documents));
    const vigil = new Vigil(batch, this.answers, this.voices, listeners);
    try {
      await keep(vigil);
      if (vigil.isOver()) this.log.warn('The problems of some checked files kept changing, so some may be missing.');
      return new Set(documents.filter((document) => !batch.isAnswered(document)));
    } finally {
      vigil.dispose();
    }
  }
}
