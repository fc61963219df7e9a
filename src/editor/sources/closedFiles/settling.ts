import type * as vscode from 'vscode';
import { isMirrored } from '../../../core/markers/marker';
import type { Resource } from '../../../core/markers/resource';
import { lintersFor } from '../../../core/tools/editorLinters';
import { declarationsIn } from '../../../core/tools/folderTools';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { waitUntil } from '../../host/waiting';
import { Answers } from './answers';
import { Batch } from './batch';
import { expectedLinters } from './expectedLinters';
import { isBeingNudged } from './nudge';
import { Reporters } from './reporters';
import { Vigil, type Listeners } from './vigil';
import { Voices } from './voices';

/** A check also waits for extensions that may yet appear. A fix waits only for those that are evidently there. */
export type Purpose = 'check' | 'fix';

/** Tells when language extensions have had their say on some documents, which VS Code has no event for. */
export class Settling extends Lifetime {
  readonly reporters: Reporters;
  private readonly answers: Answers;
  private readonly voices: Voices;
  private readonly holds = new Set<ReadonlySet<vscode.TextDocument>>();

  constructor(
    private readonly workbench: Workbench,
    onLoad: (file: Resource) => void,
  ) {
    super();
    const { configuration } = workbench;
    this.answers = this.own(
      new Answers((languageId) => lintersFor(languageId, declarationsIn(configuration.registry.tools.values()))),
    );
    this.voices = new Voices(this.answers);
    this.reporters = new Reporters(workbench, this.answers, onLoad);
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
    purpose: Purpose,
    signal: AbortSignal,
    onProgress: (answered: number) => void,
  ): Promise<Set<vscode.TextDocument>> {
    const batch = await this.batchOf(documents, purpose);
    const isHeld = (document: vscode.TextDocument): boolean => [...this.holds].some((held) => held.has(document));
    await this.keepVigil(batch, { signal, onProgress, isHeld }, (vigil) => vigil.insist());
    return new Set(documents.filter((document) => !batch.isAnswered(document)));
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

  /**
   * Like `wait` for a fix, but for the one who holds the documents, and only until `isEnough`.
   * Resolves to those that some extension has yet to report on.
   */
  async waitAsHolder(
    documents: readonly vscode.TextDocument[],
    signal: AbortSignal,
    isEnough: () => boolean,
  ): Promise<Set<vscode.TextDocument>> {
    if (isEnough()) return new Set();
    const batch = await this.batchOf(documents, 'fix');
    await this.keepVigil(batch, { signal, isEnough }, (vigil) => vigil.insist());
    return new Set(documents.filter((one) => batch.missingFor(one).length > 0 || batch.awaitsTypeScript(one)));
  }

  /** Whether a diagnostic is about an older text of its document. */
  isOutdated(document: vscode.TextDocument, { source = '' }: vscode.Diagnostic): boolean {
    return this.answers.of(document).lingers(source);
  }

  /** Like `wait`, but disturbs neither the document nor its extensions. */
  async listen(document: vscode.TextDocument, signal: AbortSignal): Promise<void> {
    await this.keepVigil(await this.batchOf([document], 'check'), { signal }, (vigil) => vigil.listen());
  }

  private async batchOf(documents: readonly vscode.TextDocument[], purpose: Purpose): Promise<Batch> {
    const { answers, reporters } = this;
    if (purpose === 'check') return new Batch(documents, answers, await expectedLinters(documents, answers.lintersFor));

    const languages = [...new Set(documents.map(({ languageId }) => languageId))];
    const available = await reporters.availableAmong(languages.flatMap(answers.lintersFor));
    const lintersOf = (language: string) => answers.lintersFor(language).filter((one) => available.includes(one));
    const served = languages.filter((language) => reporters.serves(language) || lintersOf(language).length > 0);
    const { store, texts } = this.workbench;
    // Problems that were kept from an earlier window show that there is an extension too.
    const awaited = documents.filter(
      (document) => served.includes(document.languageId) || store.at(texts.resourceOf(document)).some(isMirrored),
    );
    return new Batch(awaited, answers, await expectedLinters(awaited, lintersOf));
  }

  private async keepVigil(batch: Batch, listeners: Listeners, keep: (vigil: Vigil) => Promise<void>): Promise<void> {
    if (batch.documents.length === 0) return;
    const vigil = new Vigil(batch, this.answers, this.voices, listeners);
    try {
      await keep(vigil);
      if (vigil.isOver())
        this.workbench.log.warn('The problems of some checked files kept changing, so some may be missing.');
    } finally {
      vigil.dispose();
    }
  }
}
