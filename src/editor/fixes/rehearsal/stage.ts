import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import type { FileEdit } from '../../../core/fixes/changes';
import type { Resource } from '../../../core/markers/resource';
import { editDocument, toEditorEdits } from '../../host/edits';
import { Front } from '../../host/front';
import type { Host } from '../../host/host';
import { Lifetime } from '../../host/lifetime';
import { allTabs, uriOfTab, urisWithTabs } from '../../host/tabs';
import type { TextSnapshot } from '../../host/texts';
import { SafetyNet } from './safetyNet';
import { Take } from './take';

/** What has happened since some work began. */
export interface Recording {
  readonly target: Take;
  readonly changed: Set<vscode.TextDocument>;
  /** Files were saved, created, renamed or deleted, which no rehearsal can take back. */
  hasTouchedDisk: boolean;
}

/** Where fixes are tried out: unsaved documents, whose markers stand still until each has its own text again. */
export class Stage extends Lifetime {
  private readonly takes = new Map<vscode.TextDocument, Take>();
  private readonly net: SafetyNet;
  private readonly usersTabs = urisWithTabs();
  private recording: Recording | undefined;
  private shownFront: Front | undefined;

  constructor(private readonly host: Host) {
    super();
    const { workspace } = vscode;
    this.net = new SafetyNet(host);
    this.own(workspace.onDidChangeTextDocument((event) => this.onEdit(event)));
    this.own(workspace.onWillSaveTextDocument((event) => this.onWillSave(event)));
    this.own(workspace.onDidSaveTextDocument((document) => this.onSave(document)));
    for (const onDid of [workspace.onDidCreateFiles, workspace.onDidRenameFiles, workspace.onDidDeleteFiles])
      this.own(onDid(() => this.recording && (this.recording.hasTouchedDisk = true)));
  }

  get front(): Front {
    return (this.shownFront ??= new Front());
  }

  get current(): Take[] {
    return [...this.takes.values()];
  }

  enter(document: vscode.TextDocument): Take {
    return this.takes.get(document) ?? this.begin(document, this.host.texts.snapshotOf(document), document.isDirty);
  }

  /** Resolves to whether the documents on the stage can be edited without that reaching the disk. */
  secure(): Promise<boolean> {
    return this.net.cover(this.current);
  }

  /** Runs work that may edit documents. Resolves to their takes, which then hold the new texts. One at a time. */
  async record(target: Take, work: (recording: Recording) => Promise<unknown>): Promise<Take[]> {
    const { texts } = this.host;
    // An edit's event does not give the text before it.
    const others = vscode.workspace.textDocuments.filter((one) => one.isDirty && !this.takes.has(one));
    const unsaved = new Map(others.map((document) => [document, texts.snapshotOf(document)]));
    const recording = (this.recording = { target, changed: new Set<vscode.TextDocument>(), hasTouchedDisk: false });
    try {
      await work(recording);
    } finally {
      this.recording = undefined;
      for (const document of recording.changed) {
        if (!this.takes.has(document)) await this.beginLate(document, unsaved.get(document));
      }
    }
    const changed = [...recording.changed].flatMap((document) => this.takes.get(document) ?? []);
    for (const take of changed) take.isShared ||= take !== target;
    return changed;
  }

  /** Makes edits that are in order in each file. Resolves to nothing if that would not be safe. */
  async edit(target: Take, edits: readonly FileEdit[]): Promise<Take[] | undefined> {
    const inFiles = [];
    for (const [resource, inFile] of groupBy(edits, (edit) => edit.resource)) {
      const document = await vscode.workspace.openTextDocument(this.host.texts.uriOf(resource));
      inFiles.push({ document: this.enter(document).document, inFile });
    }
    if (!(await this.secure())) return undefined;
    const edit = new vscode.WorkspaceEdit();
    for (const { document, inFile } of inFiles) edit.set(document.uri, toEditorEdits(inFile));
    return this.record(target, async () => {
      if (target.isInterrupted || !(await vscode.workspace.applyEdit(edit)))
        throw new Error('VS Code refused the edit.');
    });
  }

  /**
   * Gives documents their own text and state back.
   * @param beforeRelease awaited before their markers follow them again
   */
  async leave(takes: readonly Take[], beforeRelease?: () => Promise<unknown>): Promise<void> {
    try {
      // Each stays on the stage until it has its own text, since it may be saved in that very moment.
      for (const take of takes) take.takingBack = this.takeBack(take).finally(() => this.takes.delete(take.document));
      await Promise.all(takes.flatMap(({ takingBack }) => takingBack ?? []));
      for (const { document, wasDirty, original } of takes) {
        if (document.isDirty && !wasDirty && document.getText() === original.text) await this.front.revert(document);
      }
      await this.shownFront?.restore();
      this.shownFront = undefined;
      await this.net.uncover(takes);
      await beforeRelease?.();
    } finally {
      for (const { resource } of takes) this.host.texts.release(resource);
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
      await this.net.resumeAutoSave();
    }
  }

  private begin(document: vscode.TextDocument, original: TextSnapshot, wasDirty: boolean): Take {
    const resource: Resource = this.host.texts.resourceOf(document);
    const take = new Take(document, resource, original, wasDirty || document.isUntitled);
    this.takes.set(document, take);
    this.host.texts.hold(resource);
    return take;
  }

  /** For a document that another extension has edited without warning. */
  private async beginLate(document: vscode.TextDocument, unsaved: TextSnapshot | undefined): Promise<void> {
    const original = unsaved ?? (await this.host.texts.snapshotOfFile(this.host.texts.resourceOf(document)));
    if (!original) return;
    const take = this.begin(document, original, unsaved !== undefined);
    await this.secure();
    this.noteShown(take);
  }

  private async takeBack(take: Take): Promise<void> {
    // VS Code refuses an edit that a keystroke has overtaken.
    for (let tries = 0; take.isAltered && !take.document.isClosed && tries < 5; tries++) {
      if (await editDocument(take.document, take.editsBack())) take.shown = take.original.text;
    }
  }

  private onEdit(event: vscode.TextDocumentChangeEvent): void {
    const { document, contentChanges } = event;
    const { recording } = this;
    const take = this.takes.get(document);
    if (contentChanges.length === 0 || take?.isInterrupted || take?.takingBack) return;
    if (recording && (take === recording.target || (isFile(document) && !isTyping(event)))) {
      recording.changed.add(document);
      if (take) this.noteShown(take);
    } else if (take) {
      take.isInterrupted = true;
    }
  }

  private noteShown(take: Take): void {
    take.shown = take.result = take.document.getText();
    this.net.noteShown(take);
  }

  /** Such as the settings, which a command may change. */
  private onSave(document: vscode.TextDocument): void {
    if (!this.takes.has(document) && this.recording?.changed.delete(document)) this.recording.hasTouchedDisk = true;
  }

  /** Whoever saves a document now saves its own text. */
  private onWillSave(event: vscode.TextDocumentWillSaveEvent): void {
    const take = this.takes.get(event.document);
    if (!take?.isAltered) return;
    // Edits on top of those that are under way would take the rehearsal out twice.
    event.waitUntil(take.takingBack ?? Promise.resolve(toEditorEdits(take.editsBack())));
    if (take.takingBack) return;
    take.shown = take.original.text;
    take.isInterrupted = true;
  }
}

/** The Output panel, the chat box and the like are documents too. */
function isFile({ uri, isUntitled }: vscode.TextDocument): boolean {
  return isUntitled || vscode.workspace.fs.isWritableFileSystem(uri.scheme) === true;
}

function isTyping({ document, contentChanges }: vscode.TextDocumentChangeEvent): boolean {
  const editor = vscode.window.activeTextEditor;
  return (
    editor?.document === document &&
    contentChanges.some(({ range }) => editor.selections.some((selection) => selection.intersection(range)))
  );
}
