import * as vscode from 'vscode';
import { Owner } from '../../../core/markers/marker';
import type { Resource } from '../../../core/markers/resource';
import { isAtOrUnderAny } from '../../../core/text/paths';
import type { Scanner } from '../../../node/scan/scanner';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/activity';
import { Lifetime } from '../../host/lifetime';
import { exists } from '../../host/texts';

const DELAY_MILLISECONDS = 200;

export interface DocumentFolder {
  /** Undefined for a resource of another folder, or of none. */
  pathOf(resource: Resource): string | undefined;
  /** The disk decides about this file again. */
  onClosed(path: string): void;
  onScanned(path: string): void;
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
    const { activity, texts } = workbench;
    this.scanning = this.own(activity.debounce(DELAY_MILLISECONDS, () => this.startWaiting()));
    const onDocument = (document: vscode.TextDocument): void => this.request(texts.resourceOf(document));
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
      const resource = this.workbench.texts.resourceOf(document);
      const path = this.folder.pathOf(resource);
      if (path !== undefined && isAtOrUnderAny(path, paths)) this.request(resource);
    }
    this.scanning.flush();
  }

  private request(resource: Resource): void {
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
    const { texts, store } = this.workbench;
    const path = this.folder.pathOf(resource);
    const document = texts.documentOf(resource);
    if (path === undefined) return;
    if (!document) {
      this.folder.onClosed(path);
      return;
    }

    const { version } = document;
    // VS Code keeps the document of a deleted file for minutes. Only unsaved work outlives its file.
    const isGone = !document.isDirty && !(await exists(document.uri));
    const findings = isGone ? [] : await this.scanner.scanText(path, document.getText());
    if (this.isDisposed) return;
    if (texts.documentOf(resource) === document && document.version === version) {
      store.replace(Owner.scan, resource, findings);
      this.folder.onScanned(path);
    } else {
      this.request(resource);
    }
  }
}
