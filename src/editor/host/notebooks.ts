import * as vscode from 'vscode';
import { isMoved, type Move } from '../../core/model/markers/moves';
import { cellOf, cellResource, fileOf } from '../../core/model/markers/notebookCells';
import type { Resource } from '../../core/model/markers/resource';
import { Lifetime } from './lifetime';

export const CELL_SCHEME = 'vscode-notebook-cell';

/** A cell's document is never dirty and never saved: its notebook is. */
export const isCell = ({ uri }: { readonly uri: vscode.Uri }): boolean => uri.scheme === CELL_SCHEME;

/** A notebook was loaded or unloaded, or its cells were added, removed or reordered. */
export interface Rearrangement {
  readonly notebook: Resource;
  /** The cell resources from before and after. Each may now stand for another document. */
  readonly cells: readonly Resource[];
  /** The documents that were or are its cells. */
  readonly documents: readonly vscode.TextDocument[];
}

interface Loaded {
  readonly notebook: vscode.NotebookDocument;
  readonly documents: readonly vscode.TextDocument[];
}

/** Maps the cells of loaded notebooks to their documents. A cell's URI does not identify it across reloads. */
export class Notebooks extends Lifetime {
  private readonly loaded = new Map<Resource, Loaded>();
  private readonly cellsByUri = new Map<string, Resource>();
  private readonly rearranged = this.own(new vscode.EventEmitter<Rearrangement>());

  readonly onDidRearrange = this.rearranged.event;

  constructor(private readonly resourceOfFile: (uri: vscode.Uri) => Resource) {
    super();
    const { workspace } = vscode;
    this.own(workspace.onDidOpenNotebookDocument((notebook) => this.read(notebook)));
    this.own(workspace.onDidCloseNotebookDocument((notebook) => this.read(notebook, false)));
    this.own(
      workspace.onDidChangeNotebookDocument(({ notebook, contentChanges }) => {
        if (contentChanges.length > 0) this.read(notebook);
      }),
    );
    for (const notebook of workspace.notebookDocuments) this.read(notebook);
  }

  resourceOf(cell: vscode.Uri): Resource | undefined {
    return this.cellsByUri.get(cell.toString());
  }

  /** The loaded notebook that a resource is, or is in. */
  at(resource: Resource): vscode.NotebookDocument | undefined {
    return this.loaded.get(fileOf(resource))?.notebook;
  }

  /** The cells of a loaded notebook. */
  documentsOf(resource: Resource): readonly vscode.TextDocument[] | undefined {
    return this.loaded.get(fileOf(resource))?.documents;
  }

  documentOf(cell: Resource): vscode.TextDocument | undefined {
    return this.documentsOf(cell)?.[(cellOf(cell) ?? 0) - 1];
  }

  /** A notebook stays loaded when only the spelling of its name changes. */
  respell(move: Move): void {
    for (const [resource, { notebook }] of [...this.loaded]) {
      if (!isMoved(resource, move)) continue;
      this.read(notebook, false);
      this.read(notebook);
    }
  }

  private read(notebook: vscode.NotebookDocument, isOpen = true): void {
    const known = [...this.loaded].find(([, one]) => one.notebook === notebook);
    const resource = known?.[0] ?? this.resourceOfFile(notebook.uri);
    const before = this.loaded.get(resource)?.documents ?? [];
    const documents = isOpen ? notebook.getCells().map(({ document }) => document) : [];
    for (const { uri } of before) this.cellsByUri.delete(uri.toString());
    documents.forEach(({ uri }, index) => this.cellsByUri.set(uri.toString(), cellResource(resource, index + 1)));
    if (isOpen) this.loaded.set(resource, { notebook, documents });
    else this.loaded.delete(resource);

    const length = Math.max(before.length, documents.length);
    const cells = Array.from({ length }, (_, index) => cellResource(resource, index + 1));
    this.rearranged.fire({ notebook: resource, cells, documents: [...new Set([...before, ...documents])] });
  }
}
