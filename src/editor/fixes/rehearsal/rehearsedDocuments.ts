import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import type { FileEdit } from '../../../core/fixes/mergeEdits';
import type { Resource } from '../../../core/model/markers/resource';
import { isAtOrUnder } from '../../../core/paths';
import { ActiveEditorSwitch } from '../../host/activeEditorSwitch';
import { toEditorEdits } from '../../host/edits';
import type { TextSnapshot } from '../../host/fileTexts';
import type { Host } from '../../host/host';
import { Lifetime } from '../../host/lifetime';
import { isCell } from '../../host/notebooks';
import { allTabs, tabsOf, uriOfTab, urisWithTabs } from '../../host/tabs';
import { flushWindowEvents } from '../../host/waiting';
import { hasAutoSave } from '../autoSave';
import { RehearsalNotes } from './crashRecovery';
import { DocumentDraft, warnOfInterruptedFix } from './documentDraft';
import { RehearsedText } from './rehearsedText';
import { isFile, StepRecording } from './stepRecording';
import { unsavedCopies } from './strayFixWarnings';

/** The files that VS Code changes by editing a document and then saving it. */
const SETTINGS_FILE = /\/(settings|keybindings|tasks|launch|extensions|mcp)\.json$|\.code-workspace$/;

/** What rules out a rehearsal in a document, in words that complete "They cannot be tried out …". */
export function obstacleIn(document: vscode.TextDocument): string | undefined {
  // VS Code can save a notebook without telling us first.
  if (isCell(document)) return 'in a notebook';
  return hasAutoSave(document) ? 'while auto save is on' : undefined;
}

/** A cell may have unsaved edits without being dirty. */
const isClean = (document: vscode.TextDocument): boolean =>
  !document.isDirty && !document.isUntitled && !isCell(document);

/**
 * The unsaved documents in which fixes are tried out. Their markers are frozen until the original text is back. Any
 * other change to a document ends the rehearsal in that document.
 */
export class RehearsedDocuments extends Lifetime {
  private readonly drafts = new Map<vscode.TextDocument, DocumentDraft>();
  private readonly notes: RehearsalNotes;
  private readonly usersTabs = urisWithTabs();
  private readonly savingAgain = new Map<DocumentDraft, Promise<void>>();
  private recording: StepRecording | undefined;
  private shownFront: ActiveEditorSwitch | undefined;

  constructor(private readonly host: Host) {
    super();
    const { workspace, window } = vscode;
    const draftsAt = (uris: readonly vscode.Uri[]): DocumentDraft[] =>
      this.current.filter(({ resource }) => uris.some((uri) => isAtOrUnder(resource, host.resources.of(uri))));
    this.notes = this.own(new RehearsalNotes(host));
    this.own(workspace.onDidChangeTextDocument((event) => this.onEdit(event)));
    this.own(window.onDidChangeTextEditorSelection((event) => this.recording?.onSelection(event)));
    this.own(
      workspace.onWillSaveTextDocument((event) => event.waitUntil(this.beforeSave(draftsAt([event.document.uri])))),
    );
    this.own(workspace.onDidSaveTextDocument((document) => this.onSave(document)));
    // Unsaved text goes along to a file's new name.
    this.own(
      workspace.onWillRenameFiles((event) =>
        event.waitUntil(this.giveBack(draftsAt(event.files.map(({ oldUri }) => oldUri)))),
      ),
    );
    for (const onDid of [workspace.onDidCreateFiles, workspace.onDidRenameFiles, workspace.onDidDeleteFiles])
      this.own(onDid(() => this.recording && (this.recording.hasTouchedDisk = true)));
    // Extensions drop the problems of a closed file, which would look as if they were fixed.
    this.own(
      window.tabGroups.onDidChangeTabs(({ closed }) => {
        const uris = closed.flatMap((tab) => uriOfTab(tab) ?? []).filter((uri) => tabsOf(uri).length === 0);
        for (const draft of draftsAt(uris)) this.interrupt(draft);
      }),
    );
  }

  get editorSwitch(): ActiveEditorSwitch {
    return (this.shownFront ??= new ActiveEditorSwitch());
  }

  get current(): DocumentDraft[] {
    return [...this.drafts.values()];
  }

  enter(document: vscode.TextDocument): DocumentDraft {
    return this.drafts.get(document) ?? this.begin(document, this.host.texts.snapshotOf(document), document.isDirty);
  }

  /** Resolves to whether these documents can be edited without that reaching the disk. */
  async secure(drafts: readonly DocumentDraft[]): Promise<boolean> {
    return !drafts.some(({ document }) => obstacleIn(document)) && this.notes.add(this.current);
  }

  /**
   * Runs work that may edit documents. Calls must not overlap. Resolves to the changed drafts, which then hold the new
   * texts, or to no drafts if the recording is void.
   */
  async record(
    target: DocumentDraft,
    problem: vscode.Range | undefined,
    work: (recording: StepRecording) => Promise<unknown>,
  ): Promise<{ changed: DocumentDraft[]; recording: StepRecording }> {
    const { texts } = this.host;
    // An edit's event does not give the text before it.
    const others = vscode.workspace.textDocuments.filter((one) => !isClean(one) && !this.drafts.has(one));
    const unsaved = new Map(others.map((document) => [document, texts.snapshotOf(document)]));
    const recording = (this.recording = new StepRecording(target, problem, (draft) => this.interrupt(draft)));
    let changed: DocumentDraft[];
    try {
      await work(recording);
    } catch (error) {
      recording.attribute('doubtful');
      recording.isVoid = recording.changed.size > 0;
      throw error;
    } finally {
      changed = await this.endRecording(recording, unsaved);
    }
    return { changed, recording };
  }

  /** Applies edits, which must be sorted within each file. Resolves to undefined if that would not be safe. */
  async edit(target: DocumentDraft, edits: readonly FileEdit[]): Promise<DocumentDraft[] | undefined> {
    const edit = new vscode.WorkspaceEdit();
    const drafts = [target];
    for (const [resource, inFile] of groupBy(edits, (one) => one.resource)) {
      const document = await vscode.workspace.openTextDocument(this.host.texts.uriOf(resource));
      drafts.push(this.enter(document));
      edit.set(document.uri, toEditorEdits(inFile));
    }
    if (!(await this.secure(drafts))) return undefined;
    if (drafts.some(({ isInterrupted }) => isInterrupted)) this.interrupt(target);
    const { changed, recording } = await this.record(target, undefined, async () => {
      if (target.isInterrupted || !(await vscode.workspace.applyEdit(edit)))
        throw new Error('VS Code refused the edit.');
    });
    return recording.isVoid ? undefined : changed;
  }

  /** @param beforeRelease awaited before markers follow the documents again */
  async leave(drafts: readonly DocumentDraft[], beforeRelease?: () => Promise<unknown>): Promise<void> {
    try {
      // Keep tracking each draft until its original text is back, since it may be saved at that very moment.
      await this.restore(drafts).finally(() => drafts.forEach(({ document }) => this.drafts.delete(document)));
      await this.shownFront?.restore();
      this.shownFront = undefined;
      await this.notes.remove(drafts);
      await beforeRelease?.();
    } finally {
      for (const { resource } of drafts) this.host.texts.release(resource);
    }
  }

  async close(): Promise<void> {
    const last = new Set(this.current.map(({ document }) => String(document.uri)));
    try {
      await this.leave(this.current);
      // VS Code gives an unsaved document a tab by itself.
      const strays = allTabs().filter((tab) => {
        const uri = String(uriOfTab(tab));
        return last.has(uri) && !this.usersTabs.has(uri) && !tab.isDirty;
      });
      if (strays.length > 0) await vscode.window.tabGroups.close(strays, true);
    } finally {
      this.dispose();
    }
  }

  private begin(document: vscode.TextDocument, original: TextSnapshot, wasDirty: boolean): DocumentDraft {
    const resource: Resource = this.host.texts.resourceOf(document);
    const draft = new DocumentDraft(document, resource, original, wasDirty || document.isUntitled);
    draft.isInterrupted = this.current.some(({ isShared, isInterrupted }) => isShared && isInterrupted);
    this.drafts.set(document, draft);
    unsavedCopies.delete(document);
    this.host.texts.hold(resource);
    return draft;
  }

  /** @param unsaved the texts of the other unsaved documents before the recording */
  private async endRecording(
    recording: StepRecording,
    unsaved: Map<vscode.TextDocument, TextSnapshot>,
  ): Promise<DocumentDraft[]> {
    const { texts } = this.host;
    // The selection and dirty-state events arrive after the change event.
    if (recording.hasPending || [...recording.changed].some(isClean)) await flushWindowEvents();
    recording.attribute('step');
    this.recording = undefined;

    const changed: DocumentDraft[] = [];
    for (const document of recording.changed) {
      let draft = this.drafts.get(document);
      if (!draft && !isClean(document)) {
        const text = document.getText();
        const copied = unsavedCopies.get(document);
        const original = unsaved.get(document) ?? (await texts.snapshotOfFile(texts.resourceOf(document)));
        // VS Code is about to save a changed setting or the copy from Save As. Taking either back would lose it.
        if (SETTINGS_FILE.test(document.uri.path) || (copied && copied.own !== original?.text)) {
          recording.hasTouchedDisk = true;
          continue;
        }
        draft = original && this.begin(document, original, unsaved.has(document));
        draft?.text.noteRehearsed(text);
        if (draft && document.getText() !== text) draft.isInterrupted = true;
      } else if (draft && !draft.isInterrupted && isClean(document)) {
        recording.wasSaved = true;
        this.onReread(draft);
      }
      if (draft) changed.push(draft);
    }
    if (changed.length > 0 && !(await this.secure(changed))) recording.isVoid = recording.hasTouchedDisk = true;
    const involved = [recording.target, ...changed];
    recording.isVoid ||= involved.some(({ isInterrupted }) => isInterrupted);
    for (const draft of changed) draft.isShared ||= draft !== recording.target;
    for (const draft of this.current)
      if (draft.isInterrupted || (recording.isVoid && involved.includes(draft))) this.interrupt(draft);
    this.notes.writing.schedule();
    if (recording.isVoid) return [];
    for (const draft of changed) draft.result = draft.text.shown;
    return changed;
  }

  /** Ends a draft's rehearsal, keeping its fixes so far. A shared draft ends all drafts, since they build on it. */
  private interrupt(draft: DocumentDraft): void {
    for (const one of draft.isShared ? this.current : [draft]) {
      one.isInterrupted = true;
      // A running step may still edit the document, so `endRecording` reverts it instead.
      if (!this.recording) this.host.activity.run(one.takeBack().then(() => this.notes.writing.schedule()));
    }
  }

  /** Gives documents their original text back, and clears the dirty state of those that were clean. */
  private async restore(drafts: readonly DocumentDraft[]): Promise<void> {
    await Promise.all(drafts.map((draft) => draft.takeBack()));
    await Promise.all(this.savingAgain.values());
    for (const { document, wasDirty, original } of drafts) {
      const isOnlyMarked = document.isDirty && !document.isClosed && document.getText() === original.text;
      if (isOnlyMarked && !wasDirty) await this.editorSwitch.revert(document);
    }
  }

  private giveBack(drafts: readonly DocumentDraft[]): Promise<void> {
    this.recording?.attribute('step');
    for (const draft of drafts) this.interrupt(draft);
    return this.restore(drafts);
  }

  private onEdit(event: vscode.TextDocumentChangeEvent): void {
    const { document, contentChanges, reason } = event;
    const draft = this.drafts.get(document);
    const isReverted = draft?.isDirty && !document.isDirty && reason === undefined;
    if (draft) draft.isDirty = document.isDirty;
    if (contentChanges.length === 0 || draft?.isTakingBack) return;
    if (!draft) this.noteIfCopy(document);
    if (this.recording && reason === undefined && !isReverted) {
      this.recording.add(event, draft);
      return;
    }
    if (!draft) return;
    this.recording?.attribute('step');
    if (isReverted) {
      this.onReread(draft);
      return;
    }
    draft.text.noteOther(document.getText());
    this.interrupt(draft);
  }

  /** Detects Save As, which has no event: one document gets another's text, which a save action may then change. */
  private noteIfCopy(document: vscode.TextDocument): void {
    // A step may also give two files the same text.
    const others = vscode.workspace.textDocuments.filter((one) => !this.recording?.changed.has(one));
    const source = sourceOfCopy(document, [...this.drafts.keys(), ...others]);
    if (!source) return;
    const draft = this.drafts.get(source);
    if (draft) this.recording?.attribute('step');
    const text = new RehearsedText(draft?.text.own ?? source.getText());
    text.noteRehearsed(source.getText());
    unsavedCopies.set(document, text);
  }

  /** The document was reloaded from disk, so there is nothing to revert. */
  private onReread(draft: DocumentDraft): void {
    draft.text = new RehearsedText(draft.document.getText());
    this.interrupt(draft);
  }

  /** Reverts the rehearsed changes, so that they are not saved. */
  private async beforeSave(drafts: readonly DocumentDraft[]): Promise<void> {
    if (drafts.length === 0) return;
    this.recording?.attribute('step');
    const altered = drafts.filter(({ isAltered }) => isAltered);
    if (this.recording && altered.length > 0) this.recording.wasSaved = true;
    for (const draft of altered) this.interrupt(draft);
    await Promise.all(altered.map((draft) => draft.takeBack()));
  }

  private onSave(document: vscode.TextDocument): void {
    const draft = this.drafts.get(document);
    // Such as the settings, which a command may change.
    if (!draft && this.recording?.changed.delete(document)) this.recording.hasTouchedDisk = true;
    if (draft) this.recording?.attribute('step');
    if (draft?.isAltered) this.savingAgain.set(draft, this.saveAgain(draft));
  }

  /** For a save that `beforeSave` was not told of, such as Save without Formatting. */
  private async saveAgain(draft: DocumentDraft): Promise<void> {
    await this.beforeSave([draft]);
    if (draft.isAltered || !(await this.editorSwitch.saveAsItIs(draft.document).catch(() => false)))
      warnOfInterruptedFix([draft.document]);
  }
}

function sourceOfCopy(
  copy: vscode.TextDocument,
  candidates: readonly vscode.TextDocument[],
): vscode.TextDocument | undefined {
  const ofItsLength = candidates.filter((one) => one !== copy && one.lineCount === copy.lineCount && isFile(one));
  return ofItsLength.find((one) => one.getText() === copy.getText() && copy.getText() !== '');
}
