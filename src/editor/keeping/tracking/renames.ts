import * as vscode from 'vscode';
import { memoize } from '../../../core/collections';
import { ALL_CELLS, isInNotebook } from '../../../core/markers/cells';
import { areNamesakes, foldName } from '../../../core/markers/namesakes';
import { nameOf, parentOf, type Resource } from '../../../core/markers/resource';
import { splitLines } from '../../../core/text/lines';
import { mayHaveReplaced, successorOf } from '../../../core/tracking/successor';
import type { Workbench } from '../../config/workbench';
import { forEachSliced, type Debounced } from '../../host/activity';
import { Lifetime } from '../../host/lifetime';
import { literally } from '../../host/resources';
import type { Storage } from '../storage/storage';
import type { Tracker } from './tracker';

/** A creation and a deletion this close together may be one rename. */
const RENAME_MILLISECONDS = 5000;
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
    private readonly storage: Storage,
  ) {
    super();
    const { fileEvents, activity, resources } = workbench;
    this.pairing = this.own(activity.debounce(100, () => this.pairRecent()));
    this.own(
      vscode.workspace.onDidRenameFiles(({ files }) => {
        for (const { oldUri, newUri } of files)
          tracker.move({ from: resources.of(oldUri), to: resources.of(newUri), depth: 'infinite' });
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
    // What came while they were all still there is none of them. Unlike birth times, these are on our own clock.
    const since = missing.reduce((at, file) => Math.min(at, this.tracker.sightings.look(file)?.at ?? 0), Infinity);
    const created = [...this.created].filter(([, at]) => at >= since).map(([resource]) => resource);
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
    await forEachSliced(present, (resource) => names.set(resource, foldName(nameOf(resource))));
    const factsOf = memoize((resource: Resource) => this.workbench.resources.factsOf(resource));
    const extensionOf = (name: string): string => /(?<=.)\.[^.]*$/.exec(name)?.[0] ?? '';

    for (const resource of missing) {
      const name = nameOf(resource);
      const folded = foldName(name);
      const ranked: Resource[][] = [[], [], []];
      await forEachSliced(names, ([other, otherName]) => {
        if (other !== resource)
          ranked[otherName === folded ? 0 : extensionOf(otherName) === extensionOf(folded) ? 1 : 2]?.push(other);
      });
      const candidates = ranked.flat().slice(0, MAX_EXAMINED);
      await forEachSliced(candidates, factsOf);

      const seen = this.tracker.sightings.look(resource);
      const itself = seen?.identity
        ? candidates.find((other) => factsOf(other)?.identity === seen.identity)
        : undefined;
      // A checkout writes a renamed file anew. A look-alike that was there all along is no successor, though.
      const newcomers = candidates.filter((other) => mayHaveReplaced(factsOf(other)?.bornAt ?? 0, seen));
      const successor = itself ?? (await this.likeliest(resource, newcomers.slice(0, MAX_COMPARED)));
      if (successor !== undefined && this.tracker.isMissing(resource)) {
        // Git never renames: what it checks out is a new file. `git mv` keeps the file itself.
        for (const marker of itself === undefined ? this.workbench.store.find({ resource, depth: 'zero' }) : [])
          this.storage.expectCheckout(marker);
        this.tracker.move({ from: resource, to: successor, depth: 'zero' });
      }
      if (successor === undefined && (names.size > MAX_EXAMINED || newcomers.length > MAX_COMPARED))
        this.workbench.log.info(`${name} is gone, and there are too many files to try each as its new name.`);
    }
  }

  private async likeliest(resource: Resource, files: readonly Resource[]): Promise<Resource | undefined> {
    const { resources, texts } = this.workbench;
    const marker = this.tracker.markersOf(resource).find((one) => this.tracker.anchorOf(one));
    const anchor = marker && this.tracker.anchorOf(marker);
    if (!anchor) {
      // A marker on a folder or on a whole file has no text to go by, so its successor must be clearly new.
      const seenAt = this.tracker.sightings.look(resource)?.at ?? Infinity;
      return files.find((file) => areNamesakes(file, resource) && (resources.factsOf(file)?.bornAt ?? 0) > seenAt);
    }
    const candidates = [];
    for (const file of files) {
      const text = await texts.readFile(isInNotebook(marker.resource) ? file + ALL_CELLS : file);
      if (typeof text === 'string')
        candidates.push({
          file,
          lines: splitLines(text),
          hasSameName: foldName(nameOf(file)) === foldName(nameOf(resource)),
        });
    }
    return successorOf(anchor.lines, candidates);
  }
}
