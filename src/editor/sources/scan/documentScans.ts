import * as vscode from 'vscode';
import { fileOf, isNotebookPath } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { notebookOf } from '../../../core/model/notebooks/ipynb';
import { isAtOrUnderAny } from '../../../core/paths';
import { placeFindings } from '../../../core/sources/scan/placeFindings';
import type { Scanner } from '../../../node/scan/scanner';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { exists } from '../../host/fileTexts';
import { Lifetime } from '../../host/lifetime';

const DELAY_MILLISECONDS = 200;

export interface DocumentFolder {
  /** Undefined for a resource of another folder, or of none. */
  pathOf(resource: Resource): string | undefined;
  /** The file's markers must come from the disk again. */
  onClosed(path: string): void;
  onScanned(path: string): void;
}

interface OpenDocument {
  readonly document: vscode.TextDocument | vscode.NotebookDocument;
  readonly version: unknown;
  readonly text: () => string;
  readonly language?: string | undefined;
}

/** Scans the open documents of one folder from their text, saved or not. */
export class DocumentScans extends Lifetime {
  private readonly waiting = new Set<Resource>();
  private readonly running = new Set<Resource>();
  private readonly scanning: Debounced;
  private isDisposed = false;

  constructor(
    private readonly workbench: Workbench,
    private readonly scanner: Scanner,
    private readonly folder: DocumentFolder,
  ) {
    super();
    const { activity, texts, resources } = workbench;
    this.scanning = this.own(activity.debounce(DELAY_MILLISECONDS, () => this.startWaiting()));
    const onDocument = (document: vscode.TextDocument): void => this.request(fileOf(texts.resourceOf(document)));
    this.own(resources.notebooks.onDidRearrange(({ notebook }) => this.request(notebook)));
    this.own(vscode.workspace.onDidOpenTextDocument(onDocument));
    this.own(vscode.workspace.onDidChangeTextDocument(({ document }) => onDocument(document)));
    this.own(vscode.workspace.onDidCloseTextDocument(onDocument));
  }

  override dispose(): void {
    this.isDisposed = true;
    super.dispose();
  }

  rescanUnder(paths: ReadonlySet<string>): void {
    for (const document of vscode.workspace.textDocuments) {
      const resource = fileOf(this.workbench.texts.resourceOf(document));
      const path = this.folder.pathOf(resource);
      if (path !== undefined && isAtOrUnderAny(path, paths)) this.request(resource);
    }
    this.scanning.flush();
  }

  request(resource: Resource): void {
    if (this.isDisposed || this.folder.pathOf(resource) === undefined) return;
    this.waiting.add(resource);
    this.scanning.schedule();
  }

  /** One scan of a document at a time, so that a slow pattern cannot pile them up. */
  private startWaiting(): void {
    for (const resource of this.waiting) {
      if (this.running.has(resource)) continue;
      this.waiting.delete(resource);
      this.running.add(resource);
      const finish = (): void => {
        this.running.delete(resource);
        if (this.waiting.has(resource)) this.request(resource);
      };
      this.workbench.activity.run(this.scan(resource).finally(finish));
    }
  }

  private async scan(resource: Resource): Promise<void> {
    const path = this.folder.pathOf(resource);
    const open = this.openAt(resource);
    if (path === undefined) return;
    if (!open) {
      this.folder.onClosed(path);
      return;
    }

    // VS Code keeps the document of a deleted file for minutes. Its markers stay only if it has unsaved changes.
    const { document, version, text, language } = open;
    const isGone = !document.isDirty && !document.isUntitled && !(await exists(document.uri));
    const findings = isGone ? [] : await this.scanner.scanText(path, text(), { language });
    if (this.isDisposed || this.folder.pathOf(resource) === undefined) return;
    const now = this.openAt(resource);
    if (now?.document === document && now.version === version) {
      placeFindings(this.workbench.store, resource, findings);
      this.folder.onScanned(path);
    } else {
      this.request(resource);
    }
  }

  private openAt(resource: Resource): OpenDocument | undefined {
    const { texts, resources } = this.workbench;
    const notebook = isNotebookPath(resource) ? resources.notebooks.at(resource) : undefined;
    const cells = resources.notebooks.documentsOf(resource) ?? [];
    if (notebook) {
      const version = [notebook, ...cells].map((one) => one.version).join();
      const text = (): string =>
        notebookOf(cells.map((cell) => ({ source: cell.getText(), language: cell.languageId })));
      return { document: notebook, version, text };
    }
    const document = texts.documentOf(resource);
    const language = document?.isUntitled ? document.languageId : undefined;
    return document && { document, version: document.version, text: () => document.getText(), language };
  }
}
