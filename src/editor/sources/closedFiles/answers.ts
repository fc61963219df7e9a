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
  hearing: Hearing;
}

/** When a language or a linter was first and last heard in this window. */
export interface Heard {
  readonly first: number;
  last: number;
}

/** Keeps track of what other extensions have said about the present text of each loaded document. */
export class Answers extends Lifetime {
  /** Of all the problems that loaded documents have had in this window. */
  readonly sources = new Set<string>();
  private readonly entries = new Map<string, Entry>();
  /** By URI. Each holds for the next event at least, since VS Code holds events back while more keep coming. */
  private readonly doubts = new Map<string, { readonly doubt: Doubt; readonly until: number; isSpent: boolean }>();
  private readonly heard = new Map<string | Linter, Heard>();
  private readonly firstProblems = new Map<string, number>();
  private lastClosing = 0;

  constructor(readonly lintersFor: (languageId: string) => Linter[]) {
    super();
    const { workspace, languages, window } = vscode;
    this.own(languages.onDidChangeDiagnostics(({ uris }) => this.onDiagnostics(uris)));
    this.own(ownPublications.event((uri) => this.doubt(uri, 'ours', ECHO_MILLISECONDS)));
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
    return this.entries.get(uri.toString())?.hearing ?? new Hearing([]);
  }

  heardFrom(voice: string | Linter): Heard | undefined {
    return this.heard.get(voice);
  }

  /** When problems were first reported in a language. Unlike an empty list, those show that its own tools are up. */
  firstProblemIn(language: string): number | undefined {
    return this.firstProblems.get(language);
  }

  noteHeard(voice: string | Linter): void {
    const now = Date.now();
    getOrCreate(this.heard, voice, () => ({ first: now, last: now })).last = now;
  }

  /** Also called for a change of language, which is when there is an entry already. */
  private onOpen(document: vscode.TextDocument): void {
    this.entries.set(document.uri.toString(), { document, hearing: this.of(document).next() });
  }

  private onEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const entry = this.entries.get(document.uri.toString());
    if (!entry || contentChanges.length === 0) return;
    const { known } = entry.hearing;
    const current = foreignDiagnostics(document.uri);
    entry.hearing = entry.hearing.next(current);
    const isEventDue = known.length !== current.length || known.some((one, index) => one !== current[index]);
    if (isEventDue) this.doubt(document.uri, 'olderText', 0);
    else if (this.doubts.get(document.uri.toString())?.isSpent) this.doubts.delete(document.uri.toString());
  }

  /** Some extensions clear a closed document's problems whatever its language, and even if it had none. */
  private onClose({ uri, isClosed }: vscode.TextDocument): void {
    if (isClosed) this.entries.delete(uri.toString());
    this.doubt(uri, isClosed ? 'closing' : 'reopening', isClosed ? CLOSING_MILLISECONDS : 0);
  }

  /** Many extensions take back what they said about a file when it loses its last tab. */
  private onTabsClosed(closed: readonly vscode.Tab[]): void {
    if (closed.length === 0) return;
    const shown = urisWithTabs();
    for (const uri of closed.map(uriOfTab)) if (uri && !shown.has(uri.toString())) this.doubt(uri, 'closing');
  }

  private doubt(uri: vscode.Uri, doubt: Doubt, duration = CLOSING_MILLISECONDS): void {
    const key = uri.toString();
    const earlier = this.doubts.get(key);
    if (doubt === 'closing' || doubt === 'reopening') this.lastClosing = Date.now();
    const isClosing = earlier?.doubt === 'closing' && Date.now() < earlier.until;
    this.doubts.set(key, { doubt: isClosing ? 'closing' : doubt, until: Date.now() + duration, isSpent: false });
  }

  private onDiagnostics(uris: readonly vscode.Uri[]): void {
    const now = Date.now();
    this.dropOldDoubts(now);
    let shown: ReadonlySet<string> | undefined;
    const reopened: Entry[] = [];
    const speaking = new Set<string>();
    for (const uri of uris) {
      const key = uri.toString();
      const entry = this.entries.get(key);
      if (!entry) continue;
      const { document, hearing } = entry;
      const current = foreignDiagnostics(uri);
      for (const { source } of current) if (source) this.sources.add(source);
      // A server that stops takes its problems along. Asking again costs little where nobody is looking.
      if (hearing.isTakenBackBy(current) && !(shown ??= urisWithTabs()).has(key)) this.doubt(uri, 'closing');
      const doubt = this.doubts.get(key)?.doubt;
      if (hearing.hear(current, now, doubt)) {
        speaking.add(document.languageId);
        if (current.length > 0) getOrCreate(this.firstProblems, document.languageId, () => now);
        this.noteHeard(document.languageId);
        for (const linter of this.lintersFor(document.languageId))
          if (hearing.hasHeard(linter.source)) this.noteHeard(linter);
      } else if (doubt === 'reopening' && !SCRIPT_LANGUAGES.includes(document.languageId)) reopened.push(entry);
    }
    // Whoever was quick enough to report problems in this very event has answered for the clean files in it too.
    for (const { document, hearing } of reopened) if (speaking.has(document.languageId)) hearing.assumeEmptyAnswer();
    for (const doubt of this.doubts.values()) doubt.isSpent = true;
  }

  private dropOldDoubts(now: number): void {
    // A closing may cause no event at all.
    const isClosingOver = now > this.lastClosing + CLOSING_MILLISECONDS;
    for (const [key, { doubt, until, isSpent }] of this.doubts)
      if (isSpent ? now > until : isClosingOver && (doubt === 'closing' || doubt === 'reopening'))
        this.doubts.delete(key);
  }
}
