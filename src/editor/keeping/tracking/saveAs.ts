import * as vscode from 'vscode';
import { isUserEditable } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { sameLines, splitLines, type Lines } from '../../../core/model/text/lines';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { isCell } from '../../host/notebooks';
import { tabsOf, uriOfTab } from '../../host/tabs';
import type { StoredMarker } from '../storage/storedMarkers';
import type { UserMarkers } from '../userMarkers';
import type { Tracker } from './tracker';

/** Save As closes the original's tab right after the save. A later close has another cause. */
const MAX_WAIT_MILLISECONDS = 5000;

type Document = vscode.TextDocument | vscode.NotebookDocument;

/** A document that has been given the whole text of a marked one. */
interface Copy {
  readonly target: Document;
  /** The markers at the time of the copy, because the original's unsaved edits are about to be discarded. */
  readonly markers: readonly StoredMarker[];
  savedAt: number | undefined;
}

/**
 * Handles Save As: moves an untitled document's markers, and copies a file's bookmarks and tasks. VS Code has no event
 * for it, so this watches its steps: it copies the text into the new file's document, saves that, and swaps the tabs.
 */
export class SaveAs extends Lifetime {
  private readonly copies = new Map<Resource, Copy>();

  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
    private readonly userMarkers: UserMarkers,
  ) {
    super();
    const { workspace, window } = vscode;
    // Detect the copy when its text arrives: a formatter may change it before the save.
    this.own(
      workspace.onDidChangeTextDocument(({ document, contentChanges: [change] }) => {
        if (change?.rangeOffset === 0 && change.text !== '') this.noteIfCopy(document);
      }),
    );
    this.own(
      workspace.onDidChangeNotebookDocument(({ notebook, contentChanges: [change] }) => {
        if (change?.range.start === 0) this.noteIfCopy(notebook);
      }),
    );
    this.own(workspace.onDidSaveTextDocument((document) => this.onSave(document)));
    for (const onDidClose of [workspace.onDidCloseTextDocument, workspace.onDidCloseNotebookDocument])
      this.own(onDidClose((document) => this.onClose(document)));
    this.own(
      window.tabGroups.onDidChangeTabs(({ opened, changed, closed }) => {
        for (const tab of [...opened, ...changed]) this.onTabShown(tab);
        for (const tab of closed) this.onTabClosed(tab);
      }),
    );
  }

  private noteIfCopy(target: Document): void {
    const { store } = this.workbench;
    const { window, workspace } = vscode;
    if (target.isUntitled || isCell(target)) return;
    const active = isNotebook(target) ? window.activeNotebookEditor?.notebook : window.activeTextEditor?.document;
    for (const source of isNotebook(target) ? workspace.notebookDocuments : workspace.textDocuments) {
      // A file that is saved from its own tab is no copy, even if another file has the same text.
      if (source === target || sizeOf(source) !== sizeOf(target) || (!source.isUntitled && source !== active)) continue;
      const resource = this.resourceOf(source);
      if (resource === this.resourceOf(target)) continue;
      const found = store.find({ resource, depth: 'zero' });
      if (found.length === 0 || !sameLines(linesOf(source), linesOf(target))) continue;
      const markers = found.map((marker) => ({ marker, anchor: this.tracker.anchorOf(marker) }));
      this.copies.set(resource, { target, markers, savedAt: undefined });
    }
  }

  private onSave(document: vscode.TextDocument): void {
    this.noteIfCopy(document);
    for (const copy of this.copies.values()) if (copy.target === document) copy.savedAt = Date.now();
  }

  private onClose(document: Document): void {
    const resource = this.resourceOf(document);
    const copy = this.copies.get(resource);
    // A change of language is reported as a close too.
    if (!copy || !document.isClosed) return;
    if (document.isUntitled) this.tracker.move({ from: resource, to: this.resourceOf(copy.target), depth: 'zero' });
    if (document.isUntitled || copy.savedAt === undefined) this.copies.delete(resource);
  }

  /** Save As of a notebook fires no save event, but the copy's tab becomes active afterwards. */
  private onTabShown({ input, isActive }: vscode.Tab): void {
    if (!isActive || !(input instanceof vscode.TabInputNotebook)) return;
    for (const copy of this.copies.values())
      if (copy.target.uri.toString() === input.uri.toString()) copy.savedAt ??= Date.now();
  }

  private onTabClosed(tab: vscode.Tab): void {
    const { activity, configuration, resources } = this.workbench;
    const uri = uriOfTab(tab);
    const copy = uri && uri.scheme !== 'untitled' ? this.copies.get(resources.of(uri)) : undefined;
    if (!uri || !copy) return;
    this.copies.delete(resources.of(uri));
    if (Date.now() - (copy.savedAt ?? 0) > MAX_WAIT_MILLISECONDS || tabsOf(copy.target.uri).length === 0) return;

    const { types } = configuration.registry;
    const personal = copy.markers.filter(
      ({ marker }) =>
        isUserEditable(marker) &&
        !marker.unplaced &&
        ['bookmark', 'task'].some((type) => types.isSubtype(marker.type, type)),
    );
    activity.run(this.userMarkers.copyTo(this.resourceOf(copy.target), personal));
  }

  private resourceOf(document: Document): Resource {
    const { resources, texts } = this.workbench;
    return isNotebook(document) ? resources.of(document.uri) : texts.resourceOf(document);
  }
}

function isNotebook(document: Document): document is vscode.NotebookDocument {
  return 'notebookType' in document;
}

function sizeOf(document: Document): number {
  return isNotebook(document) ? document.cellCount : document.lineCount;
}

function linesOf(document: Document): Lines {
  return isNotebook(document)
    ? document.getCells().flatMap((cell) => linesOf(cell.document))
    : splitLines(document.getText());
}
