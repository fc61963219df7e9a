import type * as vscode from 'vscode';
import { lintersFor } from '../../../core/tools/editorLinters';
import { declarationsIn } from '../../../core/tools/folderTools';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { waitUntil } from '../../host/waiting';
import { Answers } from './answers';
import { Batch } from './batch';
import { expectedLinters } from './expectedLinters';
import { isBeingNudged } from './nudge';
import { Vigil, type Listeners } from './vigil';
import { Voices } from './voices';

/** Tells when language extensions have had their say on some documents, which VS Code has no event for. */
export class Settling extends Lifetime {
  private readonly answers = this.own(
    new Answers((languageId) =>
      lintersFor(languageId, declarationsIn(this.workbench.configuration.registry.tools.values())),
    ),
  );
  private readonly voices = new Voices(this.answers);
  private readonly holds = new Set<ReadonlySet<vscode.TextDocument>>();

  constructor(private readonly workbench: Workbench) {
    super();
  }

  /**
   * Waits until the documents' diagnostics have stopped changing. They need tabs.
   * Resolves to those that got no answer for their present text.
   *
   * It asks for code actions meanwhile, which makes ESLint forget the edits behind its earlier ones.
   * @param onProgress is told how many have an answer so far
   */
  async wait(
    documents: readonly vscode.TextDocument[],
    signal: AbortSignal,
    onProgress: (answered: number) => void,
  ): Promise<Set<vscode.TextDocument>> {
    if (documents.length === 0) return new Set();
    const isHeld = (document: vscode.TextDocument): boolean => [...this.holds].some((held) => held.has(document));
    return this.keepVigil(documents, { signal, onProgress, isHeld }, (vigil) => vigil.insist());
  }

  /** Runs work that asks about documents. No `wait` nudges them meanwhile, since that hides their problems and fixes. */
  async hold(documents: readonly vscode.TextDocument[], signal: AbortSignal, work: () => Promise<void>): Promise<void> {
    const held = new Set(documents);
    this.holds.add(held);
    try {
      await waitUntil(
        () => !documents.some(isBeingNudged),
        () => false,
        signal,
      );
      await work();
    } finally {
      this.holds.delete(held);
    }
  }

  /** Like `wait`, but for the one who holds the documents, and only until `isEnough`. */
  async waitAsHolder(
    documents: readonly vscode.TextDocument[],
    signal: AbortSignal,
    isEnough: () => boolean,
  ): Promise<void> {
    if (documents.length > 0 && !isEnough())
      await this.keepVigil(documents, { signal, isEnough }, (vigil) => vigil.insist());
  }

  /** Whether a diagnostic is about an older text of its document. */
  isOutdated(document: vscode.TextDocument, { source = '' }: vscode.Diagnostic): boolean {
    return this.answers.of(document).lingers(source);
  }

  /** Like `wait`, but disturbs neither the document nor its extensions. */
  async listen(document: vscode.TextDocument, signal: AbortSignal): Promise<void> {
    await this.keepVigil([document], { signal }, (vigil) => vigil.listen());
  }

  private async keepVigil(
    documents: readonly vscode.TextDocument[],
    listeners: Listeners,
    keep: (vigil: Vigil) => Promise<void>,
  ): Promise<Set<vscode.TextDocument>> {
    const batch = new Batch(documents, this.answers, await expectedLinters(documents, this.answers.lintersFor));
    const vigil = new Vigil(batch, this.answers, this.voices, listeners);
    try {
      await keep(vigil);
      if (vigil.isOver())
        this.workbench.log.warn('The problems of some checked files kept changing, so some may be missing.');
      return new Set(documents.filter((document) => !batch.isAnswered(document)));
    } finally {
      vigil.dispose();
    }
  }
}
