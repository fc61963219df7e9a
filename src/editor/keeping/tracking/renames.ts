import * as vscode from 'vscode';
import { memoize } from '../../../core/collections';
import { nameOf, parentOf, rebase, type Resource } from '../../../core/markers/resource';
import { splitLines } from '../../../core/text/lines';
import { successorOf } from '../../../core/tracking/successor';
import { isFollowedWhenClosed } from '../../../core/tracking/trackedFile';
import type { Workbench } from '../../config/workbench';
import { forEachSliced, type Debounced } from '../../host/activity';
import { Lifetime } from '../../host/lifetime';
import { literally } from '../../host/resources';
import type { Tracker } from './tracker';

/** A creation and a deletion this close together may be one rename. */
const RENAME_MILLISECONDS = 5000;
/** A file's birth time comes from a coarser clock than ours. */
const CLOCK_MILLISECONDS = 10;
/** Limits of the search for one vanished file. */
const MAX_LISTED = 100_000;
const MAX_EXAMINED = 5000;
const MAX_COMPARED = 200;

/** Moves markers with their files: renamed in VS Code, by another tool, or while VS Code was not running. */
export class Renames extends Lifetime {
  /** When each resource came or went, while that is recent. */
  private readonly created = new Map<Resource, number>();
  private readonly vanished = new Map<Resource, number>();
  private readonly pairing: Debounced;

  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
  ) {
    super();
    const { fileEvents, activity, resources } = workbench;
    this.pairing = this.own(activity.debounce(100, () => this.pairRecent()));
    this.own(
      vscode.workspace.onDidRenameFiles(({ files }) => {
        for (const { oldUri, newUri } of files) this.move(resources.of(oldUri), resources.of(newUri), 'infinite');
      }),
    );
    this.own(
      fileEvents.onDidChange((changes) => {
        for (const [resource, change] of changes) if (change === 'created') this.created.set(resource, Date.now());
        this.pairing.schedule();
      }),
    );
    this.own(
      tracker.onDidVanish((resource) => {
        this.vanished.set(resource, Date.now());
        this.pairing.schedule();
      }),
    );
    activity.run(this.findRenamedWhileClosed());
  }

  private async findRenamedWhileClosed(): Promise<void> {
    // A shared marker's file that was never on this disk has not been renamed on it.
    const wasHere = (file: Resource): boolean =>
      !file.startsWith('file:') || this.tracker.sightings.look(file) !== undefined;
    const missing = (await this.tracker.missing()).filter(wasHere);
    if (missing.length === 0) return;
    const folders = this.workbench.resources.folders.all.map(({ resource }) => resource);
    await this.pair(missing, await this.contentsOf(folders));
  }

  private async pairRecent(): Promise<void> {
    for (const recent of [this.created, this.vanished]) {
      for (const [resource, at] of recent) if (Date.now() - at > RENAME_MILLISECONDS) recent.delete(resource);
    }
    if (this.created.size === 0 || this.vanished.size === 0) return;
    const missing = (await this.tracker.missing()).filter((resource) => this.vanished.has(resource));
    if (missing.length === 0) return;
    const created = [...this.created.keys()];
    const folders = created.filter((resource) => this.workbench.resources.factsOf(resource)?.isFolder ?? true);
    await this.pair(missing, [...created, ...(await this.contentsOf(folders))]);
  }

  /** The files in folders, and the folders that those are in. */
  private async contentsOf(folders: readonly Resource[]): Promise<Resource[]> {
    const found = new Set<Resource>();
    const given = new Set(folders);
    for (const folder of folders.filter((candidate) => !given.has(parentOf(candidate) ?? '')).slice(0, MAX_COMPARED)) {
      const everything = new vscode.RelativePattern(this.workbench.resources.uriOf(folder), '**');
      for (const uri of await vscode.workspace.findFiles(everything, '**/{node_modules,.git}', MAX_LISTED)) {
        let resource: Resource | undefined = literally(uri);
        for (; resource !== undefined && resource !== folder && !found.has(resource); resource = parentOf(resource))
          found.add(resource);
      }
    }
    return [...found];
  }

  private async pair(missing: readonly Resource[], present: readonly Resource[]): Promise<void> {
    const names = new Map<Resource, string>();
    await forEachSliced(present, (resource) => names.set(resource, nameOf(resource)));
    const factsOf = memoize((resource: Resource) => this.workbench.resources.factsOf(resource));
    const extensionOf = (name: string): string => /(?<=.)\.[^.]*$/.exec(name)?.[0] ?? '';

    for (const resource of missing) {
      const name = nameOf(resource);
      const ranked: Resource[][] = [[], [], []];
      await forEachSliced(names, ([other, otherName]) => {
        if (other !== resource)
          ranked[otherName === name ? 0 : extensionOf(otherName) === extensionOf(name) ? 1 : 2]?.push(other);
      });
      const candidates = ranked.flat().slice(0, MAX_EXAMINED);
      await forEachSliced(candidates, factsOf);

      const seen = this.tracker.sightings.look(resource);
      const itself = seen?.identity
        ? candidates.find((other) => factsOf(other)?.identity === seen.identity)
        : undefined;
      // A checkout writes a renamed file anew. A look-alike that was there all along is no successor, though.
      const newcomers = candidates.filter(
        (other) => !seen || (factsOf(other)?.bornAt ?? 0) + CLOCK_MILLISECONDS >= seen.at,
      );
      const successor = itself ?? (await this.likeliest(resource, newcomers.slice(0, MAX_COMPARED)));
      if (successor !== undefined && this.tracker.isMissing(resource)) this.move(resource, successor, 'zero');
      if (successor === undefined && (names.size > MAX_EXAMINED || newcomers.length > MAX_COMPARED))
        this.workbench.log.info(`${name} is gone, and there are too many files to try each as its new name.`);
    }
  }

  private async likeliest(resource: Resource, files: readonly Resource[]): Promise<Resource | undefined> {
    const { store, texts } = this.workbench;
    const [anchor] = store.at(resource).flatMap((marker) => this.tracker.anchorOf(marker) ?? []);
    if (!anchor) return undefined;
    const candidates = [];
    for (const file of files) {
      const text = await texts.readFile(file);
      if (typeof text === 'string')
        candidates.push({ file, lines: splitLines(text), hasSameName: nameOf(file) === nameOf(resource) });
    }
    return successorOf(anchor.lines, candidates);
  }

  move(from: Resource, to: Resource, depth: 'zero' | 'infinite'): void {
    if (from === to) return;
    for (const marker of this.workbench.store.find({ resource: from, depth }).filter(isFollowedWhenClosed)) {
      this.tracker.restore({ ...marker, resource: rebase(marker.resource, from, to) }, this.tracker.anchorOf(marker));
    }
  }
}
