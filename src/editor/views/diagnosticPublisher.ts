import * as vscode from 'vscode';
import { tally } from '../../core/model/markers/deltas';
import { comparePositions, isMirrored, severityRank, type Marker } from '../../core/model/markers/marker';
import { isInNotebook } from '../../core/model/markers/notebookCells';
import type { Resource } from '../../core/model/markers/resource';
import { counted } from '../../core/model/text/wording';
import { isHidden } from '../../core/views/suppression';
import { forEachSliced } from '../../node/forEachSliced';
import type { Workbench } from '../config/workbench';
import type { Debounced } from '../host/backgroundActivity';
import { diagnosticOf, ownDiagnostics, ownPublications } from '../host/diagnostics';
import { Lifetime } from '../host/lifetime';

/** VS Code shows no more diagnostics than this for a file. */
export const MAX_PER_FILE = 1000;

/** Publishes our own problem markers as diagnostics, for squiggles, hovers and other extensions. */
export class DiagnosticPublisher extends Lifetime {
  private readonly collection = this.own(vscode.languages.createDiagnosticCollection('markers'));
  private readonly published = new Map<Resource, vscode.Uri>();
  private readonly stale = new Set<Resource>();
  private readonly publishing: Debounced;

  constructor(private readonly workbench: Workbench) {
    super();
    const { store, configuration, activity, texts } = workbench;
    this.publishing = this.own(activity.debounce(20, () => forEachSliced(this.stale, (file) => this.publish(file))));
    this.own(store.onDidChange((deltas) => tally(deltas, (marker) => this.onMarkerChanged(marker))));
    this.own(configuration.onDidChange(() => this.invalidateAll()));
    // Squiggles show only under the URI that the file is open by, which may be a link.
    this.own(
      vscode.workspace.onDidOpenTextDocument((document) => {
        const resource = texts.resourceOf(document);
        const uri = this.published.get(resource);
        if (uri && uri.toString() !== document.uri.toString()) this.invalidate(resource);
      }),
    );
    this.own(
      workbench.resources.notebooks.onDidRearrange(({ cells, documents }) => {
        for (const { uri } of documents) this.collection.delete(uri);
        for (const cell of cells) this.published.delete(cell);
        for (const cell of cells) this.invalidate(cell);
      }),
    );
    this.invalidateAll();
  }

  private onMarkerChanged(marker: Marker): void {
    if (this.isOwnProblem(marker)) this.invalidate(marker.resource);
  }

  private invalidateAll(): void {
    for (const resource of this.published.keys()) this.invalidate(resource);
    for (const marker of this.workbench.store.find({ type: 'problem' })) {
      if (!isMirrored(marker)) this.invalidate(marker.resource);
    }
  }

  private invalidate(resource: Resource): void {
    this.stale.add(resource);
    this.publishing.schedule();
  }

  private isOwnProblem(marker: Marker): boolean {
    const { types } = this.workbench.configuration.registry;
    return !isMirrored(marker) && types.isSubtype(marker.type, 'problem');
  }

  /** One file a call: VS Code silently drops the later files of a large batch. */
  private publish(resource: Resource): void {
    const { configuration, resources, store, texts } = this.workbench;
    const { registry } = configuration;
    store.settle();
    store.flush();
    this.stale.delete(resource);
    const all = store.at(resource).filter((marker) => this.isOwnProblem(marker) && !isHidden(marker, registry));
    const shown = all.sort(worstFirst).slice(0, all.length > MAX_PER_FILE ? MAX_PER_FILE - 1 : undefined);
    const diagnostics = shown.map((marker) => {
      const diagnostic = diagnosticOf(marker, registry.types.nameOf(marker.type), resources);
      ownDiagnostics.set(diagnostic, marker.id);
      return diagnostic;
    });
    if (shown.length < all.length) diagnostics.push(overflowNotice(all.length - shown.length));

    const before = this.published.get(resource);
    const hasEditor = !isInNotebook(resource) || texts.documentOf(resource) !== undefined;
    const uri = diagnostics.length > 0 && hasEditor ? texts.uriOf(resource) : undefined;
    for (const touched of [before, uri]) if (touched) ownPublications.fire(touched);
    if (before && before.toString() !== uri?.toString()) {
      this.collection.delete(before);
      // After a rename in letter case, VS Code takes the old URI and the new for one.
      const renamed = resources.of(before);
      if (renamed !== resource && this.published.has(renamed)) this.invalidate(renamed);
    }
    if (uri) {
      this.collection.set(uri, diagnostics);
      this.published.set(resource, uri);
    } else {
      this.published.delete(resource);
    }
  }
}

function worstFirst(a: Marker, b: Marker): number {
  const byId = a.id === b.id ? 0 : a.id < b.id ? -1 : 1;
  return severityRank(a.attributes) - severityRank(b.attributes) || comparePositions(a, b) || byId;
}

function overflowNotice(count: number): vscode.Diagnostic {
  const message = `${counted(count, 'more problem')} in this file can be seen only in the Markers views.`;
  const notice = new vscode.Diagnostic(new vscode.Range(0, 0, 0, 0), message, vscode.DiagnosticSeverity.Information);
  notice.source = 'markers';
  ownDiagnostics.set(notice, '');
  return notice;
}
