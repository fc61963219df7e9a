import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import { foreignDiagnostics } from '../../host/diagnostics';
import { Lifetime } from '../../host/lifetime';
import { after, answerOf, answerTimeout, waitUntil } from '../../host/waiting';
import { presentAmong } from './availableProviders';
import { typeScriptVerdicts, type DocumentBatch } from './documentBatch';
import { START_MILLISECONDS, type DiagnosticProvider, type ProviderTimeouts } from './providerTimeouts';
import type { PublishTracker } from './publishTracker';
import { canReopen, reopenByLanguage } from './reopenByLanguage';

/** Past this, a batch is done even if its diagnostics keep changing. */
const LIMIT_MILLISECONDS = 120_000;
/** How long a provider that has begun answering may pause before its next document. */
const PAUSE_MILLISECONDS = 2000;
/** How long to wait for problems that TypeScript says exist. With validation off, it never publishes them. */
const TYPESCRIPT_MILLISECONDS = 5000;
/** How long VS Code holds back the event for an answer. */
const EVENT_MILLISECONDS = 100;
const PRESENCE_MILLISECONDS = 1000;

export interface WaitOptions {
  readonly signal: AbortSignal;
  /** Only watch: send no request, and reopen no document. */
  readonly isPassive?: boolean;
  readonly isEnough?: () => boolean;
  readonly onProgress?: (answered: number) => void;
  /** Whether a document must not be reopened yet. */
  readonly isHeld?: (document: vscode.TextDocument) => boolean;
}

/** One wait for the answers on a batch of documents. */
export class BatchWait extends Lifetime {
  readonly isOver = after(LIMIT_MILLISECONDS);
  private readonly began = Date.now();
  private readonly quietTime = vscode.workspace.getConfiguration('markers').get('checkFiles.quietTime', 1000);
  private readonly lastChange: LastChange;
  private typeScriptDoneAt: number | undefined;
  /** The languages whose first answer was slow, as from a server that has just started. */
  private readonly late = new Set<string>();

  constructor(
    private readonly batch: DocumentBatch,
    private readonly publishes: PublishTracker,
    private readonly timeouts: ProviderTimeouts,
    private readonly options: WaitOptions,
  ) {
    super();
    this.lastChange = this.own(new LastChange(batch.documents, publishes));
    const stop = new AbortController();
    this.own({ dispose: () => stop.abort() });
    void typeScriptVerdicts(batch.documents, this.isOver, stop.signal, (...verdict) =>
      batch.noteVerdict(...verdict),
    ).then(() => (this.typeScriptDoneAt = Date.now()));
    // A server's commands appear when it has started.
    const timer = setInterval(() => void this.lookForLinters(), PRESENCE_MILLISECONDS);
    this.own({ dispose: () => clearInterval(timer) });
  }

  /** Waits, reopens the documents that a server may have lost, and waits for those again. */
  async run(): Promise<void> {
    const { batch, timeouts, lastChange } = this;
    await this.lookForLinters();
    if (this.options.isPassive) {
      await this.until(() => this.isQuiet(batch.documents, this.began));
      return;
    }
    if (!(await this.waitForQuiet(batch.documents, this.began))) return;

    const { signal, isHeld = () => false } = this.options;
    const needsReopening = (document: vscode.TextDocument): boolean => canReopen(document) && this.mayBeLost(document);
    if (!(await this.until(() => !batch.documents.filter(isHeld).some(needsReopening)))) return;

    const providers = [...batch.documents.map(({ languageId }) => languageId), ...batch.linters];
    const answering = new Set(providers.filter((provider) => batch.hasAnsweredAny(provider)));
    const toReopen = batch.documents.filter(needsReopening);
    if (toReopen.length > 0) {
      for (const document of toReopen) batch.noteReopening(document);
      await reopenByLanguage(toReopen, signal);
      for (const document of toReopen) lastChange.observe(document);
      if (!(await this.waitForQuiet(toReopen, (lastChange.at = Date.now())))) return;
      for (const { languageId } of toReopen)
        if (answering.has(languageId) || batch.hasAnsweredAny(languageId)) timeouts.markWarm(languageId);
    }
    for (const linter of batch.linters) if (batch.hasAnsweredAny(linter)) this.publishes.noteAnswer(linter);
    for (const provider of new Set(batch.documents.flatMap((document) => batch.missingFor(document))))
      if (!batch.hasAnsweredAny(provider) && !answering.has(provider))
        timeouts.giveUpOn(provider, batch.isPresent(provider));
  }

  private mayBeLost(document: vscode.TextDocument): boolean {
    const { batch } = this;
    if (!batch.isAnswered(document))
      return batch.missingFor(document).some((provider) => this.timeoutFor(provider) > 0);
    // A server that is starting may answer with an empty list, or clear what it has said.
    const { hasAnswer, known } = this.publishes.of(document);
    return this.isCold(document.languageId) && hasAnswer && known.length === 0;
  }

  /** Some extensions, such as ESLint's, publish an empty list for any file, long before the language's server is up. */
  private mayBeStarting(language: string): boolean {
    const hasProblems = (document: vscode.TextDocument): boolean =>
      document.languageId === language && this.publishes.of(document).known.length > 0;
    return this.isCold(language) && !this.batch.documents.some(hasProblems) && this.timeouts.hasInstalled(language);
  }

  private isCold(language: string): boolean {
    return this.late.has(language) || !this.timeouts.wasWarm(language, this.began);
  }

  /** Resolves to false if the whole wait is over. */
  private async waitForQuiet(documents: readonly vscode.TextDocument[], since: number): Promise<boolean> {
    for (;;) {
      if (!(await this.until(() => this.isQuiet(documents, since)))) return false;
      const asked = Date.now();
      let hasReplied = false;
      void this.askBusyServers().then(() => (hasReplied = true));
      if (!(await this.until(() => hasReplied))) return false;
      // A server that was slow to reply may still be busy.
      const rest = Math.max(EVENT_MILLISECONDS, Math.min(Date.now() - asked, this.quietTime));
      if (!(await this.until(after(rest)))) return false;
      if (this.lastChange.at < asked && this.isQuiet(documents, since)) return true;
    }
  }

  /** A server answers in order, so its reply to a request shows that it has finished its earlier work. */
  private async askBusyServers(): Promise<void> {
    const { documents } = this.batch;
    const kind = vscode.CodeActionKind.QuickFix.value;
    const asking = [...groupBy(documents, ({ languageId }) => languageId).values()].map(async (ofLanguage) => {
      const document = ofLanguage.findLast(({ isClosed }) => !isClosed);
      if (!document) return;
      // Ask at the end of the file, where there is seldom a problem whose fixes take time to compute.
      const { end } = document.lineAt(document.lineCount - 1).range;
      const range = new vscode.Range(end, end);
      await vscode.commands.executeCommand('vscode.executeCodeActionProvider', document.uri, range, kind);
    });
    await answerOf(Promise.allSettled(asking), after(answerTimeout()), this.options.signal).catch(() => undefined);
  }

  private isQuiet(documents: readonly vscode.TextDocument[], since: number): boolean {
    const { batch, lastChange, timeouts, typeScriptDoneAt } = this;
    const now = Date.now();
    const languages = new Set(documents.map(({ languageId }) => languageId));
    if ([...languages].filter((language) => timeouts.isActivating(language)).length > 0) lastChange.at = now;
    if (since === this.began && now - since > PAUSE_MILLISECONDS)
      for (const language of languages) if (!batch.hasAnsweredAny(language)) this.late.add(language);
    if (typeScriptDoneAt === undefined || lastChange.silence <= this.quietTime) return false;

    if (now - this.began < START_MILLISECONDS && [...languages].some((one) => this.mayBeStarting(one))) return false;

    const isTypeScriptDue = documents.some((document) => batch.awaitsTypeScript(document));
    if (isTypeScriptDue && Math.min(lastChange.silence, now - typeScriptDoneAt) <= TYPESCRIPT_MILLISECONDS)
      return false;
    return [...new Set(documents.flatMap((document) => batch.missingFor(document)))].every((provider) => {
      const limit = this.timeoutFor(provider);
      if (batch.hasAnsweredAny(provider, documents)) return lastChange.silence > Math.min(limit, PAUSE_MILLISECONDS);
      // After reopening, only a server that has just started and lost documents gets its full timeout again.
      const hasJustStarted =
        this.publishes.answerTimesOf(provider) && (typeof provider !== 'string' || this.isCold(provider));
      const isOwed = hasJustStarted && !documents.every((document) => batch.isAnswered(document));
      return now - since > (since === this.began || isOwed ? limit : Math.min(limit, PAUSE_MILLISECONDS));
    });
  }

  private timeoutFor(provider: DiagnosticProvider): number {
    return this.timeouts.timeoutFor(provider, this.batch.isPresent(provider));
  }

  private async lookForLinters(): Promise<void> {
    const { batch } = this;
    if (batch.present.length < batch.linters.length) batch.present = await presentAmong(batch.linters);
  }

  /** Resolves to false if the whole wait is over. */
  private async until(condition: () => boolean): Promise<boolean> {
    const { batch, isOver } = this;
    const { signal, isEnough = () => false, onProgress } = this.options;
    const isMet = (): boolean => {
      onProgress?.(batch.documents.filter((document) => batch.missingFor(document).length === 0).length);
      return isEnough() || condition();
    };
    return (await waitUntil(isMet, isOver, signal)) && !isEnough() && !isOver();
  }
}

/** Tracks when some documents' diagnostics last changed. Ignores repeats, which some servers send for a long time. */
class LastChange extends Lifetime {
  at = Date.now();
  private readonly summaries = new Map<string, string>();

  constructor(
    documents: readonly vscode.TextDocument[],
    private readonly publishes: PublishTracker,
  ) {
    super();
    const byUri = new Map(documents.map((document) => [document.uri.toString(), document]));
    for (const document of documents) this.observe(document);
    this.own(
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        for (const document of uris.map((uri) => byUri.get(uri.toString()))) if (document) this.observe(document);
      }),
    );
  }

  get silence(): number {
    return Date.now() - this.at;
  }

  observe(document: vscode.TextDocument): void {
    const { uri, version } = document;
    const problems = foreignDiagnostics(uri).map(({ message, range }) => [message, range.start.line]);
    const summary = JSON.stringify([version, this.publishes.of(document).hasAnswer, problems]);
    if (this.summaries.get(uri.toString()) !== summary) this.at = Date.now();
    this.summaries.set(uri.toString(), summary);
  }
}
