import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import { Lifetime } from '../../host/lifetime';
import { after, answerOf, patience, waitUntil } from '../../host/waiting';
import type { Answers } from './answers';
import type { Batch } from './batch';
import { presentAmong } from './expectedLinters';
import { News } from './news';
import { canNudge, nudge } from './nudge';
import { typeScriptVerdicts } from './typeScriptVerdicts';
import { START_MILLISECONDS, type Voice, type Voices } from './voices';

/** Past this, a batch is done even if its diagnostics keep changing. */
const LIMIT_MILLISECONDS = 120_000;
/** How long a voice that has begun may pause before its next document. */
const PAUSE_MILLISECONDS = 2000;
/** Validation may be switched off, so even problems that TypeScript has promised are not waited for without end. */
const PROMISE_MILLISECONDS = 5000;
/** How long VS Code holds back the event for an answer. */
const EVENT_MILLISECONDS = 100;
const PRESENCE_MILLISECONDS = 1000;

export interface Listeners {
  readonly signal: AbortSignal;
  readonly isEnough?: () => boolean;
  readonly onProgress?: (answered: number) => void;
  /** Whether a document's nudge has to wait. */
  readonly isHeld?: (document: vscode.TextDocument) => boolean;
}

/** One wait for the answers on a batch of documents. */
export class Vigil extends Lifetime {
  readonly isOver = after(LIMIT_MILLISECONDS);
  private readonly began = Date.now();
  private readonly quietTime = vscode.workspace.getConfiguration('markers').get('checkFiles.quietTime', 1000);
  private readonly news: News;
  private typeScriptDoneAt: number | undefined;
  /** The languages whose first answer was long in coming, as from a server that has just started. */
  private readonly late = new Set<string>();

  constructor(
    private readonly batch: Batch,
    private readonly answers: Answers,
    private readonly voices: Voices,
    private readonly listeners: Listeners,
  ) {
    super();
    this.news = this.own(new News(batch.documents, answers));
    const stop = new AbortController();
    this.own({ dispose: () => stop.abort() });
    void typeScriptVerdicts(batch.documents, this.isOver, stop.signal, (...verdict) =>
      batch.noteVerdict(...verdict),
    ).then(() => (this.typeScriptDoneAt = Date.now()));
    // A server's commands appear when it has started.
    const timer = setInterval(() => void this.lookForLinters(), PRESENCE_MILLISECONDS);
    this.own({ dispose: () => clearInterval(timer) });
  }

  async listen(): Promise<void> {
    await this.lookForLinters();
    await this.until(() => this.isQuiet(this.batch.documents, this.began));
  }

  /** Waits, nudges the documents that may have been lost, and waits for those. */
  async insist(): Promise<void> {
    const { batch, voices, news } = this;
    await this.lookForLinters();
    if (!(await this.settle(batch.documents, this.began))) return;

    const { signal, isHeld = () => false } = this.listeners;
    const isDoubted = (document: vscode.TextDocument): boolean => canNudge(document) && this.mayBeLost(document);
    if (!(await this.until(() => !batch.documents.filter(isHeld).some(isDoubted)))) return;

    const voicesHere = [...batch.documents.map(({ languageId }) => languageId), ...batch.linters];
    const begun = new Set(voicesHere.filter((voice) => batch.hasBegun(voice)));
    const doubted = batch.documents.filter(isDoubted);
    if (doubted.length > 0) {
      for (const document of doubted) batch.noteNudge(document);
      await nudge(doubted, signal);
      for (const document of doubted) news.look(document);
      if (!(await this.settle(doubted, (news.lastAt = Date.now())))) return;
      for (const { languageId } of doubted)
        if (begun.has(languageId) || batch.hasBegun(languageId)) voices.markWarm(languageId);
    }
    for (const linter of batch.linters) if (batch.hasBegun(linter)) this.answers.noteHeard(linter);
    for (const voice of new Set(batch.documents.flatMap((document) => batch.missingFor(document))))
      if (!batch.hasBegun(voice) && !begun.has(voice)) voices.giveUpOn(voice, batch.isPresent(voice));
  }

  private mayBeLost(document: vscode.TextDocument): boolean {
    const { batch } = this;
    if (!batch.isAnswered(document)) return batch.missingFor(document).some((voice) => this.patienceWith(voice) > 0);
    // A server that is starting may answer with an empty list, or clear what it has said.
    const { hasAnswer, known } = this.answers.of(document);
    return this.isCold(document.languageId) && hasAnswer && known.length === 0;
  }

  /** Some extensions, such as ESLint's, publish an empty list for any file, long before its own server is up. */
  private mayBeStarting(language: string): boolean {
    const hasProblems = (document: vscode.TextDocument): boolean =>
      document.languageId === language && this.answers.of(document).known.length > 0;
    return this.isCold(language) && !this.batch.documents.some(hasProblems) && this.voices.hasInstalled(language);
  }

  private isCold(language: string): boolean {
    return this.late.has(language) || !this.voices.wasWarm(language, this.began);
  }

  /** Resolves to whether the wait goes on. */
  private async settle(documents: readonly vscode.TextDocument[], since: number): Promise<boolean> {
    for (;;) {
      if (!(await this.until(() => this.isQuiet(documents, since)))) return false;
      const asked = Date.now();
      let hasReplied = false;
      void this.askBusyServers().then(() => (hasReplied = true));
      if (!(await this.until(() => hasReplied))) return false;
      // One that was slow to reply was busy, and may be still.
      const rest = Math.max(EVENT_MILLISECONDS, Math.min(Date.now() - asked, this.quietTime));
      if (!(await this.until(after(rest)))) return false;
      if (this.news.lastAt < asked && this.isQuiet(documents, since)) return true;
    }
  }

  /** A server answers in turn, so its reply to a request shows that it is silent because it is done. */
  private async askBusyServers(): Promise<void> {
    const { documents } = this.batch;
    const kind = vscode.CodeActionKind.QuickFix.value;
    const asking = [...groupBy(documents, ({ languageId }) => languageId).values()].map(async (ofLanguage) => {
      const document = ofLanguage.findLast(({ isClosed }) => !isClosed);
      if (!document) return;
      // At the end there is seldom a problem whose fixes would have to be worked out.
      const { end } = document.lineAt(document.lineCount - 1).range;
      const range = new vscode.Range(end, end);
      await vscode.commands.executeCommand('vscode.executeCodeActionProvider', document.uri, range, kind);
    });
    await answerOf(Promise.allSettled(asking), after(patience()), this.listeners.signal).catch(() => undefined);
  }

  private isQuiet(documents: readonly vscode.TextDocument[], since: number): boolean {
    const { batch, news, voices, typeScriptDoneAt } = this;
    const now = Date.now();
    const languages = new Set(documents.map(({ languageId }) => languageId));
    if ([...languages].filter((language) => voices.isActivating(language)).length > 0) news.lastAt = now;
    if (since === this.began && now - since > PAUSE_MILLISECONDS)
      for (const language of languages) if (!batch.hasBegun(language)) this.late.add(language);
    if (typeScriptDoneAt === undefined || news.silence <= this.quietTime) return false;

    if (now - this.began < START_MILLISECONDS && [...languages].some((one) => this.mayBeStarting(one))) return false;

    const isPromised = documents.some((document) => batch.awaitsTypeScript(document));
    if (isPromised && Math.min(news.silence, now - typeScriptDoneAt) <= PROMISE_MILLISECONDS) return false;
    return [...new Set(documents.flatMap((document) => batch.missingFor(document)))].every((voice) => {
      const limit = this.patienceWith(voice);
      if (batch.hasBegun(voice, documents)) return news.silence > Math.min(limit, PAUSE_MILLISECONDS);
      // After a nudge, only a server that has just started and lost documents is given its whole time again.
      const hasJustStarted = this.answers.heardFrom(voice) && (typeof voice !== 'string' || this.isCold(voice));
      const isOwed = hasJustStarted && !documents.every((document) => batch.isAnswered(document));
      return now - since > (since === this.began || isOwed ? limit : Math.min(limit, PAUSE_MILLISECONDS));
    });
  }

  private patienceWith(voice: Voice): number {
    return this.voices.patienceWith(voice, this.batch.isPresent(voice));
  }

  private async lookForLinters(): Promise<void> {
    const { batch } = this;
    if (batch.present.length < batch.linters.length) batch.present = await presentAmong(batch.linters);
  }

  /** Resolves to whether the wait goes on. */
  private async until(condition: () => boolean): Promise<boolean> {
    const { batch, isOver } = this;
    const { signal, isEnough = () => false, onProgress } = this.listeners;
    const isMet = (): boolean => {
      onProgress?.(batch.documents.filter((document) => batch.missingFor(document).length === 0).length);
      return isEnough() || condition();
    };
    return (await waitUntil(isMet, isOver, signal)) && !isEnough() && !isOver();
  }
}
