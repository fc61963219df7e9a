import * as vscode from 'vscode';
import { parentOf, type Resource } from '../../core/model/markers/resource';
import type { FileChanges } from '../host/fileEvents';
import type { Host } from '../host/host';
import { Lifetime } from '../host/lifetime';

const MAX_REMEMBERED = 100_000;

/** Knows which files have been deleted from the disk. It asks the disk only where something was deleted. */
export class DeletedFiles extends Lifetime {
  /** Files and folders, the latest last. A recreated folder stays listed, since it may lack some of its files. */
  private readonly deleted = new Set<Resource>();

  /** @param onDoubt gets a test for the resources that may have gone or come back */
  constructor(
    private readonly host: Host,
    private readonly onDoubt: (isAffected: (resource: Resource) => boolean) => void,
  ) {
    super();
    const onDocument = (document: vscode.TextDocument): void => {
      const resource = host.texts.resourceOf(document);
      if (isInAny(resource, this.deleted)) onDoubt((other) => other === resource);
    };
    this.own(host.fileEvents.onDidChange((changes) => this.onChanges(changes)));
    this.own(vscode.workspace.onDidCloseTextDocument(onDocument));
    // An event with no change of text means that the document has become dirty or clean.
    this.own(
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length === 0) onDocument(document);
      }),
    );
  }

  /** A deleted file is not gone while its document has unsaved edits. */
  isGone(resource: Resource): boolean {
    const { resources, texts } = this.host;
    return isInAny(resource, this.deleted) && !texts.documentOf(resource)?.isDirty && !resources.factsOf(resource);
  }

  private onChanges(changes: FileChanges): void {
    const doubtful = new Set<Resource>();
    for (const [resource, change] of changes) {
      if (change === 'deleted' && resource.startsWith('file:')) {
        this.deleted.delete(resource);
        this.deleted.add(resource);
      }
      const mayBeBack = change === 'created' && this.deleted.size > 0;
      if (mayBeBack || isInAny(resource, this.deleted)) doubtful.add(resource);
    }
    for (const oldest of this.deleted) {
      if (this.deleted.size <= MAX_REMEMBERED) break;
      this.deleted.delete(oldest);
    }
    if (doubtful.size > 0) this.onDoubt((resource) => isInAny(resource, doubtful));
  }
}

function isInAny(resource: Resource | undefined, folders: ReadonlySet<Resource>): boolean {
  return folders.size > 0 && resource !== undefined && (folders.has(resource) || isInAny(parentOf(resource), folders));
}
