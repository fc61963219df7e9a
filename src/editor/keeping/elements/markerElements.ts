import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { qualifiedNameOf } from '../../../core/keeping/elements/elementHandle';
import { memberOf } from '../../../core/keeping/elements/markerElement';
import type { Outline } from '../../../core/keeping/elements/outline';
import type { Delta } from '../../../core/model/markers/deltas';
import type { Resource } from '../../../core/model/markers/resource';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { Lifetime } from '../../host/lifetime';
import type { ElementModel } from './elementModel';
import type { SymbolBookmarks } from './symbolBookmarks';

/** No event tells that a language server is ready, so a file without symbols is asked again after these seconds. */
const RETRY_SECONDS = [1, 2, 4, 8, 15, 30, 60];
/** A language server that hangs must not hold up `whenIdle` for ever. Its answer still counts when it comes. */
const PATIENCE_MILLISECONDS = 30_000;

/** Keeps `element` right on the markers of loaded documents. A marker is written only when its element changes. */
export class MarkerElements extends Lifetime {
  private readonly stale = new Set<Resource>();
  private readonly asking = new Set<Resource>();
  /** Files whose elements are of a text that is not the one on the disk. */
  private readonly unsaved = new Set<Resource>();
  private readonly retries = new Map<Resource, { readonly count: number; readonly timer: NodeJS.Timeout }>();
  private readonly updating: Debounced;

  constructor(
    private readonly workbench: Workbench,
    private readonly model: ElementModel,
    private readonly symbolBookmarks: SymbolBookmarks,
  ) {
    super();
    const { store, texts, activity, fileEvents } = workbench;
    const { workspace } = vscode;
    const invalidateAll = (): void => workspace.textDocuments.forEach((one) => this.invalidate(texts.resourceOf(one)));
    this.updating = this.own(activity.debounce(400, () => this.updateStale()));
    this.own(store.onDidChange((deltas) => this.onDeltas(deltas)));
    this.own(workspace.onDidOpenTextDocument((document) => this.invalidate(texts.resourceOf(document))));
    this.own(workspace.onDidChangeTextDocument((event) => this.onEdit(event)));
    this.own(workspace.onDidSaveTextDocument((document) => this.unsaved.delete(texts.resourceOf(document))));
    this.own(workspace.onDidCloseTextDocument((document) => this.onClose(texts.resourceOf(document))));
    this.own(fileEvents.onDidChange((changes) => changes.forEach((_, resource) => this.dropIfClosed(resource))));
    this.own(vscode.extensions.onDidChange(invalidateAll));
    this.own({ dispose: () => this.retries.forEach(({ timer }) => clearTimeout(timer)) });
    invalidateAll();
  }

  private onDeltas(deltas: readonly Delta[]): void {
    for (const delta of deltas) {
      // This includes the deltas that `label` causes. Those find the outline cached and change nothing.
      if (delta.kind !== 'removed' && delta.marker.range && !this.stale.has(delta.marker.resource)) {
        this.invalidate(delta.marker.resource);
      }
    }
  }

  private onEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const resource = this.workbench.texts.resourceOf(document);
    if (document.isDirty) this.unsaved.add(resource);
    if (contentChanges.length === 0 || !this.workbench.store.has(resource)) return;
    this.stale.add(resource);
    this.updating.postpone();
  }

  private onClose(resource: Resource): void {
    this.stopRetrying(resource);
    const isOutdated = this.stale.has(resource) || this.asking.has(resource);
    if (this.unsaved.delete(resource) || isOutdated) this.dropIfClosed(resource);
  }

  /** Elements of a text that is gone are dropped, not guessed. */
  private dropIfClosed(resource: Resource): void {
    if (!this.workbench.texts.documentOf(resource)) this.label(resource, undefined);
  }

  private invalidate(resource: Resource): void {
    if (!this.workbench.texts.documentOf(resource) || !this.workbench.store.has(resource)) return;
    this.stale.add(resource);
    this.updating.schedule();
  }

  private updateStale(): void {
    for (const resource of [...this.stale]) {
      if (this.asking.has(resource)) continue;
      this.stale.delete(resource);
      this.asking.add(resource);
      const update = this.update(resource).finally(() => {
        this.asking.delete(resource);
        if (this.stale.has(resource)) this.updating.schedule();
      });
      this.workbench.activity.run(Promise.race([update, delay(PATIENCE_MILLISECONDS, undefined, { ref: false })]));
    }
  }

  private async update(resource: Resource): Promise<void> {
    const { texts, store } = this.workbench;
    const document = texts.documentOf(resource);
    if (!document || !store.at(resource).some(({ range }) => range)) return;
    const outline = await this.model.reconcile(document);
    if (outline?.version !== document.version || texts.documentOf(resource) !== document) {
      this.invalidate(resource);
      return;
    }
    this.symbolBookmarks.follow(document, outline);
    this.label(resource, outline);
    if (outline.bodies.length > 0) this.stopRetrying(resource);
    else this.retry(resource);
  }

  private label(resource: Resource, outline: Outline | undefined): void {
    const { store } = this.workbench;
    for (const marker of store.at(resource)) {
      const member = outline && !marker.unplaced ? memberOf(marker, outline) : undefined;
      const element = member && qualifiedNameOf(member);
      if (element !== marker.element) store.update(marker.id, { element });
    }
  }

  private retry(resource: Resource): void {
    const count = this.retries.get(resource)?.count ?? 0;
    const seconds = RETRY_SECONDS[count];
    if (seconds === undefined) return;
    this.stopRetrying(resource);
    const timer = setTimeout(() => {
      this.retries.set(resource, { count: count + 1, timer });
      this.invalidate(resource);
    }, seconds * 1000);
    this.retries.set(resource, { count, timer });
  }

  private stopRetrying(resource: Resource): void {
    clearTimeout(this.retries.get(resource)?.timer);
    this.retries.delete(resource);
  }
}
