import * as vscode from 'vscode';
import { getOrCreate } from '../../core/collections';
import { asProduced, Owner, type MarkerDraft } from '../../core/markers/marker';
import { pairDrafts } from '../../core/markers/pairing';
import { isAtOrUnder, type Resource } from '../../core/markers/resource';
import type { Workbench } from '../config/workbench';
import { forEachSliced } from '../host/activity';
import { setContext } from '../host/commands';
import { draftOf, foreignDiagnostics } from '../host/diagnostics';
import { Lifetime } from '../host/lifetime';

/** What a diagnostic was when it became a marker. */
interface Mirrored {
  readonly id: string;
  readonly range: vscode.Range;
}

/** Keeps a `problem` marker for each diagnostic of every other extension. */
export class DiagnosticMirror extends Lifetime {
  private readonly stale = new Map<string, vscode.Uri>();
  /** The URIs that a resource has diagnostics under: more than one when it is reached through links. */
  private readonly urisOf = new Map<Resource, Map<string, vscode.Uri>>();
  /** No WeakMap, since the garbage collector goes through one of this size in a single pause. */
  private readonly mirrored = new Map<Resource, ReadonlyMap<vscode.Diagnostic, Mirrored>>();
  /**
   * The files whose problems outlast their tabs, and whether each is live. Extensions drop the diagnostics of a closed
   * file, so only while it is live does a missing diagnostic mean that the problem is gone.
   */
  private readonly checked = new Map<Resource, boolean>();
  /** Files whose diagnostics only a borrowed tab has called forth. They linger after it, and after their fix. */
  private readonly muted = new Set<Resource>();
  private isUpdating = false;

  constructor(private readonly workbench: Workbench) {
    super();
    this.own(vscode.languages.onDidChangeDiagnostics(({ uris }) => this.invalidate(uris)));
    this.own(vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && this.unmute(uri)));
    this.own(workbench.texts.onDidRelease((resource) => this.invalidate([workbench.texts.uriOf(resource)])));
    this.invalidate(vscode.languages.getDiagnostics().map(([uri]) => uri));
  }

  get hasChecked(): boolean {
    return this.checked.size > 0;
  }

  isChecked(resource: Resource): boolean {
    return this.checked.has(resource);
  }

  /** Ignores a file that has no problems so far, until `unmute` or `keep`, or until its document is unloaded. */
  mute(resource: Resource): void {
    if (!this.checked.has(resource) && !this.urisOf.has(resource)) this.muted.add(resource);
  }

  unmute(uri: vscode.Uri): void {
    if (this.muted.delete(this.workbench.resources.of(uri))) this.invalidate([uri]);
  }

  /** Takes a file's diagnostics as they are now, and keeps them after its tab closes. */
  keep(uri: vscode.Uri): void {
    const resource = this.note(uri);
    this.handOver(resource, Owner.diagnostics, Owner.checked);
    this.muted.delete(resource);
    this.checked.set(resource, true);
    setContext('hasCheckedFiles', true);
    this.update(resource);
  }

  setLive(uri: vscode.Uri, isLive: boolean): void {
    const resource = this.workbench.resources.of(uri);
    if (!this.checked.has(resource)) return;
    this.checked.set(resource, isLive);
    if (isLive) this.invalidate([uri]);
  }

  /** Lets go of the kept problems under some folders, or everywhere. */
  forgetChecked(roots?: readonly Resource[], except = new Set<Resource>()): void {
    for (const resource of this.checked.keys()) {
      if (except.has(resource) || roots?.every((root) => !isAtOrUnder(resource, root))) continue;
      this.checked.delete(resource);
      this.handOver(resource, Owner.checked, Owner.diagnostics);
      this.workbench.store.replace(Owner.checked, resource, []);
      this.invalidate([this.workbench.texts.uriOf(resource)]);
    }
    setContext('hasCheckedFiles', this.hasChecked);
  }

  private handOver(resource: Resource, from: string, owner: string): void {
    const { store } = this.workbench;
    for (const marker of store.at(resource)) if (marker.owner === from) store.put({ ...marker, owner });
  }

  private invalidate(uris: readonly vscode.Uri[]): void {
    for (const uri of uris) this.stale.set(uri.toString(), uri);
    if (!this.isUpdating) this.workbench.activity.run(this.updateStale());
  }

  private note(uri: vscode.Uri): Resource {
    const resource = this.workbench.resources.of(uri);
    getOrCreate(this.urisOf, resource, () => new Map<string, vscode.Uri>()).set(uri.toString(), uri);
    return resource;
  }

  private async updateStale(): Promise<void> {
    this.isUpdating = true;
    try {
      while (this.stale.size > 0) {
        await forEachSliced(this.stale, ([key, uri]) => {
          this.stale.delete(key);
          this.update(this.note(uri));
        });
      }
    } finally {
      this.isUpdating = false;
    }
  }

  private update(resource: Resource): void {
    const { store, texts } = this.workbench;
    if (texts.isHeld(resource)) return;
    // Each name of a file reports the same problems, so the fullest list stands for all.
    const [all = []] = [...(this.urisOf.get(resource)?.values() ?? [])]
      .map(foreignDiagnostics)
      .sort((a, b) => b.length - a.length);
    if (all.length === 0) for (const map of [this.urisOf, this.mirrored]) map.delete(resource);
    if (this.muted.has(resource)) return;

    // Without a tab, an old diagnostic may linger although its problem has been fixed.
    const onlyAdds = this.checked.get(resource) === false;
    const before = this.mirrored.get(resource);
    const diagnostics = onlyAdds ? all.filter((diagnostic) => !before?.has(diagnostic)) : all;
    if (onlyAdds && diagnostics.length === 0) return;

    const owner = this.checked.has(resource) ? Owner.checked : Owner.diagnostics;
    const drafts = diagnostics.map((diagnostic) => this.draftOf(diagnostic, resource, before?.get(diagnostic)));
    const kept = onlyAdds
      ? store
          .at(resource)
          .filter((marker) => marker.owner === owner)
          .map(asProduced)
      : [];
    const renewed = new Set(pairDrafts(kept, drafts));
    const markers = store.replace(owner, resource, [...drafts, ...kept.filter((marker) => !renewed.has(marker))]);
    const mirrored = new Map(onlyAdds ? before : undefined);
    diagnostics.forEach((diagnostic, index) => {
      mirrored.set(diagnostic, { id: markers[index]?.id ?? '', range: diagnostic.range });
    });
    if (mirrored.size > 0) this.mirrored.set(resource, mirrored);
  }

  /** A diagnostic that was not published afresh has its old range, while its marker has followed the edits since. */
  private draftOf(diagnostic: vscode.Diagnostic, resource: Resource, before: Mirrored | undefined): MarkerDraft {
    const { store, resources } = this.workbench;
    const draft = draftOf(diagnostic, resources);
    const marker = before?.range === diagnostic.range ? store.get(before.id) : undefined;
    return marker?.resource === resource ? { ...draft, range: marker.range } : draft;
  }
}
