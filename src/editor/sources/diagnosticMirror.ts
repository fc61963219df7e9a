import { setImmediate as nextTurn } from 'node:timers/promises';
import * as vscode from 'vscode';
import { getOrCreate } from '../../core/collections';
import { pairDrafts } from '../../core/model/markers/draftMatching';
import { asProduced, Owner, type Marker, type MarkerDraft } from '../../core/model/markers/marker';
import { afterMove, isMoved, moveKeys, type Move } from '../../core/model/markers/moves';
import type { Resource } from '../../core/model/markers/resource';
import { isAtOrUnder } from '../../core/paths';
import { forEachSliced } from '../../node/forEachSliced';
import type { Workbench } from '../config/workbench';
import { draftOf, foreignDiagnostics } from '../host/diagnostics';
import { Lifetime } from '../host/lifetime';
import { CELL_SCHEME, type Rearrangement } from '../host/notebooks';
import { DeletedFiles } from './deletedFiles';

const MANY_FILES = 100;
/** Short, because the views then take twice as long again over the slice's deltas. */
const SLICE_MILLISECONDS = 4;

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
  /** Not a WeakMap, since the garbage collector goes through one of this size in a single pause. */
  private readonly mirrored = new Map<Resource, ReadonlyMap<vscode.Diagnostic, Mirrored>>();
  /**
   * The files whose problems are kept after their tab closes, and whether each is live. Extensions drop a closed file's
   * diagnostics, so a missing diagnostic means that the problem is gone only while the file is live.
   */
  private readonly checked = new Map<Resource, boolean>();
  /** Files that have diagnostics only because we lent them a tab. Those can linger after the tab and after a fix. */
  private readonly muted = new Set<Resource>();
  private readonly checkedChanged = this.own(new vscode.EventEmitter<Resource>());
  private readonly deletions: DeletedFiles;
  private isUpdating = false;

  /** Fires when a file's problems are kept or forgotten. */
  readonly onDidChangeChecked = this.checkedChanged.event;

  constructor(private readonly workbench: Workbench) {
    super();
    this.deletions = this.own(new DeletedFiles(workbench, (isAffected) => this.reconsider(isAffected)));
    this.own(vscode.languages.onDidChangeDiagnostics(({ uris }) => this.invalidate(uris)));
    this.own(vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && this.unmute(uri)));
    this.own(workbench.texts.onDidRelease((resource) => this.invalidate([workbench.texts.uriOf(resource)])));
    this.own(workbench.resources.notebooks.onDidRearrange((change) => this.onRearranged(change)));
    this.own(workbench.resources.onDidRespell((move) => this.onRespelled(move)));
    this.invalidate(vscode.languages.getDiagnostics().map(([uri]) => uri));
  }

  get hasChecked(): boolean {
    return this.checked.size > 0;
  }

  get checkedFiles(): Resource[] {
    return [...this.checked.keys()];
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
    this.update(resource);
    this.checkedChanged.fire(resource);
  }

  /** Restores and returns the problems that an earlier window kept, unless an extension has published since. */
  restore(resource: Resource, problems: readonly MarkerDraft[]): Marker[] {
    if (this.checked.has(resource)) return [];
    if (this.mirrored.has(resource)) {
      this.keep(this.workbench.texts.uriOf(resource));
      return [];
    }
    this.checked.set(resource, false);
    return this.workbench.store.replace(Owner.checked, resource, problems);
  }

  setLive(uri: vscode.Uri, isLive: boolean): void {
    const resource = this.workbench.resources.of(uri);
    if (!this.checked.has(resource)) return;
    this.checked.set(resource, isLive);
    if (isLive) this.invalidate([uri]);
    else this.noteTime(resource);
  }

  /** Forgets the kept problems under some folders, or everywhere. */
  forgetChecked(roots?: readonly Resource[], except = new Set<Resource>()): void {
    for (const resource of this.checked.keys()) {
      if (except.has(resource) || roots?.every((root) => !isAtOrUnder(resource, root))) continue;
      this.checked.delete(resource);
      this.handOver(resource, Owner.checked, Owner.diagnostics);
      this.workbench.store.replace(Owner.checked, resource, []);
      this.invalidate([this.workbench.texts.uriOf(resource)]);
      this.checkedChanged.fire(resource);
    }
  }

  /** Call after the kept problems have moved with their files. Returns the files' new names. */
  moveChecked(move: Move): Resource[] {
    return moveKeys(this.checked, move).map(([resource]) => {
      this.checked.set(resource, false);
      this.workbench.store.replace(Owner.diagnostics, resource, []);
      this.checkedChanged.fire(resource);
      return resource;
    });
  }

  /** Extensions go on publishing under the old spelling, which still names the file. */
  private onRespelled(move: Move): void {
    const { store } = this.workbench;
    for (const marker of store.find({ resource: move.from })) {
      const resource = afterMove(marker.resource, move);
      if (marker.owner !== Owner.diagnostics) continue;
      if (this.checked.has(resource)) store.delete([marker.id]);
      else store.put({ ...marker, resource });
    }
    moveKeys(this.mirrored, move);
    for (const [resource, uris] of this.urisOf) {
      if (!isMoved(resource, move)) continue;
      this.urisOf.delete(resource);
      this.invalidate([...uris.values()]);
    }
  }

  /** Stamps a file's kept problems with the current time, from which their age is counted. */
  private noteTime(resource: Resource): void {
    const { store } = this.workbench;
    const foundAt = Date.now();
    for (const marker of store.at(resource))
      if (marker.owner === Owner.checked) store.put({ ...marker, details: { foundAt, ...marker.details } });
  }

  private handOver(resource: Resource, from: string, owner: string): void {
    const { store } = this.workbench;
    for (const marker of store.at(resource)) if (marker.owner === from) store.put({ ...marker, owner });
  }

  private invalidate(uris: readonly vscode.Uri[]): void {
    for (const uri of uris) this.stale.set(uri.toString(), uri);
    if (!this.isUpdating) this.workbench.activity.run(this.updateStale());
  }

  /** A problem goes along with its cell. */
  private onRearranged({ cells, documents }: Rearrangement): void {
    const { store, resources } = this.workbench;
    for (const cell of cells) {
      for (const map of [this.urisOf, this.mirrored]) map.delete(cell);
      store.replace(Owner.diagnostics, cell, []);
    }
    this.invalidate(documents.map(({ uri }) => uri).filter((uri) => resources.notebooks.resourceOf(uri)));
  }

  private reconsider(isAffected: (resource: Resource) => boolean): void {
    const { resources, activity } = this.workbench;
    activity.run(
      forEachSliced([...this.urisOf.keys()], (resource) => {
        if (isAffected(resource)) this.invalidate([resources.uriOf(resource)]);
      }),
    );
  }

  private note(uri: vscode.Uri): Resource {
    const resource = this.workbench.resources.of(uri);
    getOrCreate(this.urisOf, resource, () => new Map<string, vscode.Uri>()).set(uri.toString(), uri);
    return resource;
  }

  private async updateStale(): Promise<void> {
    this.isUpdating = true;
    try {
      const isFlood = this.stale.size > MANY_FILES;
      // Otherwise our first slice would add to the time that VS Code itself takes over so many.
      if (isFlood) await nextTurn();
      while (this.stale.size > 0)
        await forEachSliced(this.stale, (entry) => this.refresh(...entry), isFlood ? SLICE_MILLISECONDS : undefined);
    } finally {
      this.isUpdating = false;
    }
  }

  private refresh(key: string, uri: vscode.Uri): void {
    this.stale.delete(key);
    // Extensions leave problems on cells that have been deleted.
    if (uri.scheme !== CELL_SCHEME || this.workbench.resources.notebooks.resourceOf(uri)) this.update(this.note(uri));
  }

  private update(resource: Resource): void {
    const { store, texts } = this.workbench;
    if (texts.isHeld(resource)) return;
    // Each name of a file reports the same problems, so the fullest list stands for all.
    const [published = []] = [...(this.urisOf.get(resource)?.values() ?? [])]
      .map(foreignDiagnostics)
      .sort((a, b) => b.length - a.length);
    if (published.length === 0) this.urisOf.delete(resource);
    // Many linters never clear the diagnostics of a deleted file.
    const isGone = published.length > 0 && this.deletions.isGone(resource);
    if (isGone && this.checked.get(resource) === false) return;
    const all = isGone ? [] : published;
    if (all.length === 0) this.mirrored.delete(resource);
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
