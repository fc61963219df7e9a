import * as vscode from 'vscode';
import { ECHO_MILLISECONDS, Hearing, type Doubt } from '../../../core/closedFiles/hearing';
import { getOrCreate } from '../../../core/collections';
import type { Linter } from '../../../core/tools/editorLinters';
import { SCRIPT_LANGUAGES } from '../../../core/tools/toolParts';
import { foreignDiagnostics, ownPublications } from '../../host/diagnostics';
import { Lifetime } from '../../host/lifetime';
import { uriOfTab, urisWithTabs } from '../../host/tabs';

/** How long extensions take to clear up after a closing. */
const CLOSING_MILLISECONDS = 500;

interface Entry {
  readonly document: vscode.TextDocument;
  state: Hearing;
}

/** When a language or a linter was first and last heard in this window. */
interface AnswerTimes {
  readonly first: number;
  last: number;
}

/** Keeps track of what other extensions have said about the present text of each loaded document. */
export class Answers extends Lifetime {
  /** Of all the problems that loaded documents have had in this window. */
  readonly sources = new Set<string>();
  private readonly entries = new Map<string, Entry>();
  /** By URI. Each holds for the next event at least, since VS Code holds events back while more keep coming. */
  private readonly otherCauses = new Map<string, { readonly cause: Doubt; readonly until: number; isSpent: boolean }>();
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

  of({ uri }: vscode.TextDocument): Hearing {
    return this.entries.get(uri.toString())?.state ?? new Hearing([]);
  }

  answerTimesOf(provider: string | Linter): AnswerTimes | undefined {
    return this.answerTimes.get(provider);
  }

  /** When problems were first reported in a language. Unlike an empty list, those show that its own tools are up. */
  firstProblemIn(language: string): number | undefined {
    return this.firstProblems.get(language);
  }

  noteAnswer(provider: string | Linter): void {
    const now = Date.now();
    getOrCreate(this.answerTimes, provider, () => ({ first: now, last: now })).last = now;
  }

  /** Also called for a change of language, which is when there is an entry already. */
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

  /** Many extensions take back what they said about a file when it loses its last tab. */
  private onTabsClosed(closed: readonly vscode.Tab[]): void {
    if (closed.length === 0) return;
    const shown = urisWithTabs();
    for (const uri of closed.map(uriOfTab)) if (uri && !shown.has(uri.toString())) this.expectEvent(uri, 'closing');
  }

  private expectEvent(uri: vscode.Uri, cause: Doubt, duration = CLOSING_MILLISECONDS): void {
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
      // A server that stops takes its problems along. Asking again costs little where nobody is looking.
      if (state.isTakenBackBy(current) && !(shown ??= urisWithTabs()).has(key)) this.expectEvent(uri, 'closing');
      const cause = this.otherCauses.get(key)?.cause;
      if (state.hear(current, now, cause)) {
        answering.add(document.languageId);
        if (current.length > 0) getOrCreate(this.firstProblems, document.languageId, () => now);
        this.noteAnswer(document.languageId);
        for (const linter of this.lintersFor(document.languageId))
          if (state.hasHeard(linter.source)) this.noteAnswer(linter);
      } else if (cause === 'reopening' && !SCRIPT_LANGUAGES.includes(document.languageId)) reopened.push(entry);
    }
    // Whoever was quick enough to report problems in this very event has answered for the clean files in it too.
    for (const { document, state } of reopened) if (answering.has(document.languageId)) state.assumeEmptyAnswer();
    for (const cause of this.otherCauses.values()) cause.isSpent = true;
  }

  private dropOldCauses(now: number): void {
    // A closing may cause no event at all.
    const isClosingOver = now > this.lastClosing + CLOSING_MILLISECONDS;
    for (const [key, { cause, until, isSpent }] of this.otherCauses)
      if (isSpent ? now > until : isClosingOver && (cause === 'closing' || cause === 'reopening'))
        this.otherCauses.delete(key);
  }
}
