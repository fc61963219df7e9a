import { lstat } from 'node:fs/promises';
import * as vscode from 'vscode';
import { getOrCreate } from '../../core/collections';
import { afterMove, isMoved, type Move } from '../../core/model/markers/moves';
import { fileOf, isInNotebook } from '../../core/model/markers/notebookCells';
import type { Resource } from '../../core/model/markers/resource';
import { sourceIn } from '../../core/model/notebooks/cellSources';
import { sameLines, splitLines } from '../../core/model/text/lines';
import { codeOf, messageOf } from '../../core/unknownValues';
import { readBytes, TooLargeError } from './fileBytes';
import { Lifetime } from './lifetime';
import { isCell } from './notebooks';
import type { Resources } from './resources';
import { after, waitUntil } from './waiting';

/** VS Code itself gives extensions no document larger than this. */
export const MAX_TEXT_BYTES = 50 * 1024 * 1024;

const RELOAD_MILLISECONDS = 3000;

/** A file's text at one moment. Whatever is computed from it is good only while it is current. */
export interface TextSnapshot {
  readonly text: string;
  /** Whether the file still has this text. */
  isCurrent(): Promise<boolean>;
  /** The synchronous part of `isCurrent`: whether the file is open with another text. */
  differsFromDocument(): boolean;
}

/** Why there is no text. `opaque` is a folder, or a binary, huge or unreadable file. */
type NoText = 'missing' | 'opaque';

/** The text of a resource as the user would see it: the open document's, or else the file's. */
export class FileTexts extends Lifetime {
  /** A file that is open under two names has two documents. */
  private readonly documents = new Map<Resource, vscode.TextDocument[]>();
  private readonly keys = new WeakMap<vscode.TextDocument, Resource>();
  private readonly snapshots = new WeakMap<vscode.TextDocument, { version: number; snapshot: TextSnapshot }>();
  private readonly held = new Set<Resource>();
  private readonly released = this.own(new vscode.EventEmitter<Resource>());

  readonly onDidRelease = this.released.event;

  constructor(
    private readonly resources: Resources,
    private readonly log: vscode.LogOutputChannel,
  ) {
    super();
    for (const document of vscode.workspace.textDocuments) this.promote(document);
    this.own(resources.onDidRespell((move) => this.respell(move)));
    this.own(
      vscode.workspace.onDidOpenTextDocument((document) => {
        resources.checkSpellingOf(document.uri);
        this.promote(document, false);
      }),
    );
    this.own(vscode.workspace.onDidChangeTextDocument(({ document }) => this.promote(document, document.isDirty)));
    this.own(vscode.workspace.onDidCloseTextDocument((document) => this.remove(document)));
  }

  /** The loaded document of a resource; of several, the one that the user last edited. */
  documentOf(resource: Resource): vscode.TextDocument | undefined {
    return isInNotebook(resource) ? this.resources.notebooks.documentOf(resource) : this.documents.get(resource)?.[0];
  }

  /** Marks a document's edits and diagnostics as a trial, which markers must not follow, until `release`. */
  hold(resource: Resource): void {
    this.held.add(resource);
  }

  release(resource: Resource): void {
    if (this.held.delete(resource)) this.released.fire(resource);
  }

  isHeld(resource: Resource): boolean {
    return this.held.has(resource);
  }

  /** The resource that a document was opened as, even after its file is gone. */
  resourceOf(document: vscode.TextDocument): Resource {
    return this.keys.get(document) ?? this.resources.of(document.uri);
  }

  /** The URI to edit or show a resource by: that of its document, which may be a link to it. */
  uriOf(resource: Resource): vscode.Uri {
    const uri = this.documentOf(resource)?.uri;
    if (uri || !isInNotebook(resource)) return uri ?? this.resources.uriOf(resource);
    // Return a URI that cannot be opened, so that an edit of a cell never lands in the notebook's JSON.
    return this.resources.uriOf(resource).with({ scheme: 'markers-unloaded-cell' });
  }

  /** Loads the notebooks of those resources that are cells, which gives them documents. */
  async loadCells(resources: Iterable<Resource>): Promise<void> {
    for (const file of new Set([...resources].filter(isInNotebook).map(fileOf))) {
      if (this.resources.notebooks.at(file)) continue;
      const loading = vscode.workspace.openNotebookDocument(this.resources.uriOf(file));
      await loading.then(undefined, (error: unknown) => this.log.warn(`Could not load ${file}: ${messageOf(error)}`));
    }
  }

  async read(resource: Resource): Promise<TextSnapshot | NoText> {
    const document = this.documentOf(resource);
    const text = document ? document.getText() : await this.readFile(resource);
    if (!document && this.documentOf(resource)) return this.read(resource);
    if (typeof text !== 'string') return text.reason;
    return this.snapshot(resource, text);
  }

  snapshotOf(document: vscode.TextDocument): TextSnapshot {
    const known = isCell(document) ? undefined : this.snapshots.get(document);
    if (known?.version === document.version) return known.snapshot;
    const snapshot = this.snapshot(this.resourceOf(document), document.getText());
    this.snapshots.set(document, { version: document.version, snapshot });
    return snapshot;
  }

  /** A snapshot of the file on disk, whatever its document holds. */
  async snapshotOfFile(resource: Resource): Promise<TextSnapshot | undefined> {
    const text = await this.readFile(resource);
    return typeof text === 'string' ? this.snapshot(resource, text) : undefined;
  }

  decode(resource: Resource, bytes: Uint8Array): Thenable<string> {
    const encoding = this.documentOf(resource)?.encoding;
    return encoding === undefined
      ? vscode.workspace.decode(bytes, { uri: this.resources.uriOf(resource) })
      : vscode.workspace.decode(bytes, { encoding });
  }

  /** What is on the disk, decoded as the editor would. */
  async readFile(resource: Resource): Promise<string | { readonly reason: NoText }> {
    if (isInNotebook(resource)) {
      const notebook = await this.readFile(fileOf(resource));
      return typeof notebook === 'string' ? (sourceIn(notebook, resource) ?? { reason: 'opaque' }) : notebook;
    }
    const uri = this.resources.uriOf(resource);
    if (uri.scheme === 'untitled') return { reason: 'missing' };
    try {
      return await this.decode(resource, await readBytes(uri, MAX_TEXT_BYTES));
    } catch (error) {
      if (error instanceof TooLargeError)
        this.log.warn(`${uri.fsPath} is not read, so its markers stay where they are. ${error.message}`);
      return { reason: isMissing(error) ? 'missing' : 'opaque' };
    }
  }

  /** Whether anything is on the disk, without reading it. */
  async presenceOf(resource: Resource): Promise<NoText> {
    return (await exists(this.resources.uriOf(fileOf(resource)))) ? 'opaque' : 'missing';
  }

  /** Waits a little for VS Code to reload a clean document whose file has changed. False if they still differ. */
  async whenReloaded(resource: Resource, signal: AbortSignal): Promise<boolean> {
    const document = this.documentOf(resource);
    const version = document?.version;
    if (!document || (await this.agreedTextOf(resource)) !== undefined) return true;
    await waitUntil(() => document.version !== version, after(RELOAD_MILLISECONDS), signal);
    return (await this.agreedTextOf(resource)) !== undefined;
  }

  /** The current text. Undefined if there is none, or while a clean document lags behind its file. */
  private async agreedTextOf(resource: Resource): Promise<string | undefined> {
    const document = this.documentOf(resource);
    if (document && (document.isDirty || document.isUntitled || isInNotebook(resource))) return document.getText();
    const onDisk = await this.readFile(resource);
    const shown = this.documentOf(resource)?.getText();
    // A document may also come from an extension, and have no file.
    if (typeof onDisk !== 'string') return onDisk.reason === 'opaque' ? shown : undefined;
    return shown === undefined || sameText(shown, onDisk) ? onDisk : undefined;
  }

  private snapshot(resource: Resource, text: string): TextSnapshot {
    const matches = (other: string | undefined): boolean => other !== undefined && sameText(other, text);
    return {
      text,
      isCurrent: async () => matches(await this.agreedTextOf(resource)),
      differsFromDocument: () => !matches(this.documentOf(resource)?.getText() ?? text),
    };
  }

  private promote(document: vscode.TextDocument, toFront = true): void {
    // Cells are left to `Notebooks`, because their resources change as they move.
    if (isCell(document)) return;
    const resource = this.resourceOf(document);
    const all = getOrCreate(this.documents, resource, () => []);
    if (all[0] === document || (!toFront && all.includes(document))) return;
    const others = all.filter((other) => other !== document);
    this.documents.set(resource, toFront ? [document, ...others] : [...others, document]);
    this.keys.set(document, resource);
  }

  /** VS Code keeps a document, and its URI, when only the spelling of its file's name changes. */
  private respell(move: Move): void {
    for (const [resource, documents] of [...this.documents]) {
      if (!isMoved(resource, move)) continue;
      this.documents.delete(resource);
      for (const document of documents) {
        this.keys.set(document, afterMove(resource, move));
        this.snapshots.delete(document);
        this.promote(document, false);
      }
    }
  }

  private remove(document: vscode.TextDocument): void {
    const resource = this.resourceOf(document);
    const others = this.documents.get(resource)?.filter((other) => other !== document) ?? [];
    if (others.length > 0) this.documents.set(resource, others);
    else this.documents.delete(resource);
  }
}

/** A file that cannot be reached for another reason is still there. */
export function exists(uri: vscode.Uri): Thenable<boolean> {
  // `workspace.fs` would wait for the window, which is busy for seconds after an edit of many files.
  const looking: Thenable<unknown> = uri.scheme === 'file' ? lstat(uri.fsPath) : vscode.workspace.fs.stat(uri);
  return looking.then(Boolean, (error: unknown) => !isMissing(error));
}

export function isMissing(error: unknown): boolean {
  return ['FileNotFound', 'FileNotADirectory', 'ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '');
}

/** A document has one kind of line end, whatever its file has. */
function sameText(a: string, b: string): boolean {
  return a === b || sameLines(splitLines(a), splitLines(b));
}
