import type * as vscode from 'vscode';
import { isMirrored } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { lintersFor } from '../../../core/sources/tools/editorLinters';
import { declarationsIn } from '../../../core/sources/tools/folderTools';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { after, waitUntil } from '../../host/waiting';
import { AvailableProviders, expectedLinters } from './availableProviders';
import { BatchWait, type WaitOptions } from './batchWait';
import { DocumentBatch } from './documentBatch';
import { ProviderTimeouts } from './providerTimeouts';
import { PublishTracker } from './publishTracker';
import { isReopening } from './reopenByLanguage';

/** A check also waits for extensions that may yet appear. A fix waits only for those known to be present. */
export type WaitPurpose = 'check' | 'fix';

/** Waits until language extensions have published diagnostics for some documents. VS Code has no event for that. */
export class DiagnosticsWait extends Lifetime {
  readonly providers: AvailableProviders;
  private readonly publishes: PublishTracker;
  private readonly timeouts: ProviderTimeouts;
  private readonly holds = new Set<ReadonlySet<vscode.TextDocument>>();

  constructor(
    private readonly workbench: Workbench,
    onLoad: (file: Resource) => void,
  ) {
    super();
    const { configuration } = workbench;
    this.publishes = this.own(
      new PublishTracker((languageId) => lintersFor(languageId, declarationsIn(configuration.registry.tools.values()))),
    );
    this.timeouts = new ProviderTimeouts(this.publishes);
    this.providers = new AvailableProviders(workbench, this.publishes, onLoad);
  }

  /**
   * Waits until the documents' diagnostics stop changing, and resolves to the documents that got no answer for their
   * current text. The documents need tabs.
   * It requests code actions meanwhile, which makes ESLint forget the edits behind its earlier actions.
   */
  async wait(
    documents: readonly vscode.TextDocument[],
    purpose: WaitPurpose,
    signal: AbortSignal,
    onProgress?: (answered: number) => void,
  ): Promise<Set<vscode.TextDocument>> {
    const batch = await this.batchOf(documents, purpose);
    const isHeld = (document: vscode.TextDocument): boolean => [...this.holds].some((held) => held.has(document));
    await this.waitFor(batch, { signal, onProgress, isHeld });
    return new Set(documents.filter((document) => !batch.isAnswered(document)));
  }

  /** Runs work while no `wait` may reopen the documents, since reopening hides their problems and fixes. */
  async hold(documents: readonly vscode.TextDocument[], signal: AbortSignal, work: () => Promise<void>): Promise<void> {
    const held = new Set(documents);
    this.holds.add(held);
    try {
      const isReady = (): boolean => !documents.some(isReopening);
      await waitUntil(isReady, after(Infinity), signal);
      await work();
    } finally {
      this.holds.delete(held);
    }
  }

  /**
   * Like `wait` for a fix, but for use inside `hold`, and it ends early once `isEnough`. Resolves to the documents that
   * some extension has yet to report on.
   */
  async waitAsHolder(
    documents: readonly vscode.TextDocument[],
    signal: AbortSignal,
    isEnough: () => boolean,
  ): Promise<Set<vscode.TextDocument>> {
    if (isEnough()) return new Set();
    const batch = await this.batchOf(documents, 'fix');
    await this.waitFor(batch, { signal, isEnough });
    return new Set(documents.filter((one) => batch.missingFor(one).length > 0 || batch.awaitsTypeScript(one)));
  }

  /** Whether a diagnostic is about an older text of its document. */
  isOutdated(document: vscode.TextDocument, { source = '' }: vscode.Diagnostic): boolean {
    return this.publishes.of(document).hasStale(source);
  }

  /** Like `wait`, but sends no request and never reopens the document. */
  async waitPassively(document: vscode.TextDocument, signal: AbortSignal): Promise<void> {
    await this.waitFor(await this.batchOf([document], 'check'), { signal, isPassive: true });
  }

  private async batchOf(documents: readonly vscode.TextDocument[], purpose: WaitPurpose): Promise<DocumentBatch> {
    const { publishes, providers } = this;
    if (purpose === 'check')
      return new DocumentBatch(documents, publishes, await expectedLinters(documents, publishes.lintersFor));

    const languages = [...new Set(documents.map(({ languageId }) => languageId))];
    const available = await providers.availableAmong(languages.flatMap(publishes.lintersFor));
    const lintersOf = (language: string) => publishes.lintersFor(language).filter((one) => available.includes(one));
    const served = languages.filter((language) => providers.serves(language) || lintersOf(language).length > 0);
    const { store, texts } = this.workbench;
    // Problems that were kept from an earlier window show that there is an extension too.
    const awaited = documents.filter(
      (document) => served.includes(document.languageId) || store.at(texts.resourceOf(document)).some(isMirrored),
    );
    return new DocumentBatch(awaited, publishes, await expectedLinters(awaited, lintersOf));
  }

  private async waitFor(batch: DocumentBatch, options: WaitOptions): Promise<void> {
    if (batch.documents.length === 0) return;
    const batchWait = new BatchWait(batch, this.publishes, this.timeouts, options);
    try {
      await batchWait.run();
      if (batchWait.isOver())
        this.workbench.log.warn('The problems of some checked files kept changing, so some may be missing.');
    } finally {
      batchWait.dispose();
    }
  }
}
