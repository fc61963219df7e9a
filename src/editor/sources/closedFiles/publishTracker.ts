import * as vscode from 'vscode';
import { getOrCreate } from '../../../core/collections';
import { ECHO_MILLISECONDS, PublishState, type OtherCause } from '../../../core/sources/closedFiles/publishState';
import { SCRIPT_LANGUAGES } from '../../../core/sources/tools/catalogShorthands';
import type { Linter } from '../../../core/sources/tools/editorLinters';
import { foreignDiagnostics, ownPublications } from '../../host/diagnostics';
import { Lifetime } from '../../host/lifetime';
import { uriOfTab, urisWithTabs } from '../../host/tabs';

/** How long extensions take to clear up after a closing. */
const CLOSING_MILLISECONDS = 500;

interface Entry {
  readonly document: vscode.TextDocument;
  state: PublishState;
}

/** When a language or a linter first and last answered in this window. */
interface AnswerTimes {
  readonly first: number;
  last: number;
}

/** Tracks what other extensions have published for the current text of each loaded document. */
export class PublishTracker extends Lifetime {
  /** The sources of all the diagnostics that loaded documents have had in this window. */
  readonly sources = new Set<string>();
  private readonly entries = new Map<string, Entry>();
  /** By URI. Each lasts at least until the next event, since VS Code delays events while more keep coming. */
  private readonly otherCauses = new Map<
    string,
    { readonly cause: OtherCause; readonly until: number; isSpent: boolean }
  >();
  private readonly answerTimes = new Map<string | Linter, AnswerTimes>();
  private readonly firstProblems = new Map<string, number>();
  private lastClosing = 0;

  constructor(readonly lintersFor: (languageId: string) => Linter[]) {
    super();
    const { workspace, languages, window } = vscode;
    this.own(languages.onDidChangeDiagnostics(({ uris }) => this.onDiagnostics(uris)));
    this.own(ownPublications.event((uri) => this.expectEvent(uri, 'ours', ECHO_MILLISECONDS)));
    this.own(workspace.onDidOpenTextDocument((document) => this.onOpen(document)));
    this.own(workspace.onDidChangeTextDocument((event) => this.onEdit(event)));
    this.own(workspace.onDidCloseTextDocument((document) => this.onClose(document)));
    this.own(window.tabGroups.onDidChangeTabs(({ closed }) => this.onTabsClosed(closed)));
    for (const document of workspace.textDocuments) {
      this.onOpen(document);
      if (foreignDiagnostics(document.uri).length > 0) this.onDiagnostics([document.uri]);
    }
  }

  of({ uri }: vscode.TextDocument): PublishState {
    return this.entries.get(uri.toString())?.state ?? new PublishState([]);
  }

  answerTimesOf(provider: string | Linter): AnswerTimes | undefined {
    return this.answerTimes.get(provider);
  }

  /** When a language first had problems. Unlike an empty list, problems prove that its server is running. */
  firstProblemIn(language: string): number | undefined {
    return this.firstProblems.get(language);
  }

  noteAnswer(provider: string | Linter): void {
    const now = Date.now();
    getOrCreate(this.answerTimes, provider, () => ({ first: now, last: now })).last = now;
  }

  /** Also called when a document's language changes, in which case it already has an entry. */
  private onOpen(document: vscode.TextDocument): void {
    this.entries.set(document.uri.toString(), { document, state: this.of(document).next() });
  }

  private onEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const entry = this.entries.get(document.uri.toString());
    if (!entry || contentChanges.length === 0) return;
    const { known } = entry.state;
    const current = foreignDiagnostics(document.uri);
    entry.state = entry.state.next(current);
    const isEventDue = known.length !== current.length || known.some((one, index) => one !== current[index]);
    if (isEventDue) this.expectEvent(document.uri, 'olderText', 0);
    else if (this.otherCauses.get(document.uri.toString())?.isSpent) this.otherCauses.delete(document.uri.toString());
  }

  /** Some extensions clear a closed document's problems whatever its language, and even if it had none. */
  private onClose({ uri, isClosed }: vscode.TextDocument): void {
    if (isClosed) this.entries.delete(uri.toString());
    this.expectEvent(uri, isClosed ? 'closing' : 'reopening', isClosed ? CLOSING_MILLISECONDS : 0);
  }

  /** Many extensions clear a file's diagnostics when its last tab closes. */
  private onTabsClosed(closed: readonly vscode.Tab[]): void {
    if (closed.length === 0) return;
    const shown = urisWithTabs();
    for (const uri of closed.map(uriOfTab)) if (uri && !shown.has(uri.toString())) this.expectEvent(uri, 'closing');
  }

  private expectEvent(uri: vscode.Uri, cause: OtherCause, duration = CLOSING_MILLISECONDS): void {
    const key = uri.toString();
    const earlier = this.otherCauses.get(key);
    if (cause === 'closing' || cause === 'reopening') this.lastClosing = Date.now();
    const isClosing = earlier?.cause === 'closing' && Date.now() < earlier.until;
    this.otherCauses.set(key, { cause: isClosing ? 'closing' : cause, until: Date.now() + duration, isSpent: false });
  }

  private onDiagnostics(uris: readonly vscode.Uri[]): void {
    const now = Date.now();
    this.dropOldCauses(now);
    let shown: ReadonlySet<string> | undefined;
    const reopened: Entry[] = [];
    const answering = new Set<string>();
    for (const uri of uris) {
      const key = uri.toString();
      const entry = this.entries.get(key);
      if (!entry) continue;
      const { document, state } = entry;
      const current = foreignDiagnostics(uri);
      for (const { source } of current) if (source) this.sources.add(source);
      // A server that stops clears its problems, so distrust an empty list for a file that has no tab.
      if (state.isClearedBy(current) && !(shown ??= urisWithTabs()).has(key)) this.expectEvent(uri, 'closing');
      const cause = this.otherCauses.get(key)?.cause;
      if (state.noteEvent(current, now, cause)) {
        answering.add(document.languageId);
        if (current.length > 0) getOrCreate(this.firstProblems, document.languageId, () => now);
        this.noteAnswer(document.languageId);
        for (const linter of this.lintersFor(document.languageId))
          if (state.hasAnswerFrom(linter.source)) this.noteAnswer(linter);
      } else if (cause === 'reopening' && !SCRIPT_LANGUAGES.includes(document.languageId)) reopened.push(entry);
    }
    // An extension that reported problems in this event has also answered for the clean files in the same event.
    for (const { document, state } of reopened) if (answering.has(document.languageId)) state.assumeEmptyAnswer();
    for (const one of this.otherCauses.values()) one.isSpent = true;
  }

  private dropOldCauses(now: number): void {
    // A closing may cause no event at all.
    const isClosingOver = now > this.lastClosing + CLOSING_MILLISECONDS;
    for (const [key, { cause, until, isSpent }] of this.otherCauses)
      if (isSpent ? now > until : isClosingOver && (cause === 'closing' || cause === 'reopening'))
        this.otherCauses.delete(key);
  }
}
