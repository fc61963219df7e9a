import * as vscode from 'vscode';
import { memoize } from '../../../core/collections';
import { serialQueue } from '../../../core/concurrency';
import { mayJoin } from '../../../core/keeping/tracking/formerFiles';
import {
  bestGuesses,
  mayHaveReplaced,
  renameScore,
  type RenameGuess,
} from '../../../core/keeping/tracking/renameGuess';
import { afterMove, type Move } from '../../../core/model/markers/moves';
import { ALL_CELLS, isInNotebook } from '../../../core/model/markers/notebookCells';
import { areSpellingVariants, foldName, foldResource } from '../../../core/model/markers/pathVariants';
import { nameOf, parentOf, type Resource } from '../../../core/model/markers/resource';
import { splitLines } from '../../../core/model/text/lines';
import { forEachSliced } from '../../../node/forEachSliced';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import type { FileChanges } from '../../host/fileEvents';
import { Lifetime } from '../../host/lifetime';
import { literalResourceOf } from '../../host/resources';
import type { MarkerStorage } from '../storage/markerStorage';
import { FormerFileReturn } from './formerFileReturn';
import type { Tracker } from './tracker';

/** A creation and a deletion this close together may be one rename. */
const RENAME_MILLISECONDS = 5000;
/** Limits of the search for one vanished file. */
const MAX_LISTED = 100_000;
const MAX_EXAMINED = 5000;
const MAX_COMPARED = 200;

/** Moves markers with their files: renamed in VS Code, by another tool, or while VS Code was not running. */
export class FileRenames extends Lifetime {
  /** When each resource was created or vanished, for the last `RENAME_MILLISECONDS`. */
  private readonly created = new Map<Resource, number>();
  private readonly vanished = new Map<Resource, number>();
  private readonly pairing: Debounced;
  private readonly formerFileReturn: FormerFileReturn;
  private readonly inTurn = serialQueue();

  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
    private readonly storage: MarkerStorage,
  ) {
    super();
    const { fileEvents, activity, resources } = workbench;
    this.formerFileReturn = new FormerFileReturn(workbench, tracker, storage);
    const pairRecent = (): Promise<void> => this.inTurn(() => this.pairRecent());
    this.pairing = this.own(activity.debounce(100, pairRecent));
    // Watchers miss changes on network drives and in excluded folders.
    this.own(vscode.window.onDidChangeWindowState(({ focused }) => focused && this.pairing.schedule()));
    this.own(activity.addProbe(pairRecent));
    this.own(
      vscode.workspace.onDidRenameFiles(({ files }) => {
        for (const { oldUri, newUri } of files)
          tracker.move({ from: resources.of(oldUri), to: resources.of(newUri), depth: 'infinite' }, 'renamed');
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
    const catchUp = (): void => activity.run(this.inTurn(() => this.findRenamedWhileClosed()));
    this.own(storage.onDidOpen(catchUp));
    catchUp();
  }

  private async findRenamedWhileClosed(): Promise<void> {
    // A shared marker's file that was never on this disk has not been renamed on it.
    const wasHere = (file: Resource): boolean =>
      !file.startsWith('file:') || this.tracker.fileIdentities.observe(file) !== undefined;
    const missing = (await this.tracker.missing()).filter(wasHere);
    const folders = this.workbench.resources.folders.all.map(({ resource }) => resource);
    await this.follow(missing, missing.length > 0 ? await this.contentsOf(folders) : []);
  }

  private async pairRecent(): Promise<void> {
    for (const recent of [this.created, this.vanished]) {
      for (const [resource, at] of recent) if (Date.now() - at > RENAME_MILLISECONDS) recent.delete(resource);
    }
    const gone = this.created.size > 0 && this.vanished.size > 0 ? await this.tracker.missing() : [];
    const missing = gone.filter((resource) => this.vanished.has(resource));
    // Ignore files created while all the missing ones still existed. Unlike birth times, these times are on our clock.
    const since = missing.reduce(
      (at, file) => Math.min(at, this.tracker.fileIdentities.observe(file)?.at ?? 0),
      Infinity,
    );
    const created = [...this.created].filter(([, at]) => at >= since).map(([resource]) => resource);
    const folders = created.filter((resource) => this.workbench.resources.factsOf(resource)?.isFolder ?? true);
    await this.follow(missing, [...created, ...(await this.contentsOf(folders))]);
  }

  /** All files and subfolders in these folders. */
  private async contentsOf(folders: readonly Resource[]): Promise<Resource[]> {
    const found = new Set<Resource>();
    const given = new Set(folders);
    for (const folder of folders.filter((candidate) => !given.has(parentOf(candidate) ?? '')).slice(0, MAX_COMPARED)) {
      const everything = new vscode.RelativePattern(this.workbench.resources.uriOf(folder), '**');
      for (const uri of await vscode.workspace.findFiles(everything, '**/{node_modules,.git}', MAX_LISTED)) {
        let resource: Resource | undefined = literalResourceOf(uri);
        for (; resource !== undefined && resource !== folder && !found.has(resource); resource = parentOf(resource))
          found.add(resource);
      }
    }
    return [...found];
  }

  /** Finds the new names of missing files. Matches by file identity come first, so that no guess takes their files. */
  private async follow(missing: readonly Resource[], present: readonly Resource[]): Promise<void> {
    const { tracker, storage } = this;
    const newFiles = new Map<Resource, Resource[]>();
    const factsOf = memoize((resource: Resource) => this.workbench.resources.factsOf(resource));
    const names = new Map<Resource, string>();
    await forEachSliced(present, (resource) => names.set(resource, foldName(nameOf(resource))));
    for (const resource of missing) {
      const candidates = await likeliestNames(resource, names);
      await forEachSliced(candidates, factsOf);
      const seen = tracker.fileIdentities.observe(resource);
      const sameFile = candidates.find((other) => seen?.identity && factsOf(other)?.identity === seen.identity);
      if (sameFile === undefined) {
        // A checkout writes a renamed file anew, with a new identity. Ignore similar files that existed before.
        const isNewFile = (other: Resource): boolean => mayHaveReplaced(factsOf(other)?.bornAt ?? 0, seen);
        newFiles.set(resource, candidates.filter(isNewFile));
      } else if (tracker.isMissing(resource)) {
        tracker.move({ from: resource, to: sameFile, depth: 'zero' }, 'renamed');
      }
    }
    await this.formerFileReturn.toOwnFiles();
    await this.formerFileReturn.toOtherFiles();

    const guesses: RenameGuess<Resource>[] = [];
    for (const [resource, files] of newFiles) {
      const found = await this.guessesFor(resource, files.slice(0, MAX_COMPARED));
      guesses.push(...found);
      if (found.length === 0 && (names.size > MAX_EXAMINED || files.length > MAX_COMPARED))
        this.workbench.log.info(
          `${nameOf(resource)} is gone, and there are too many files to try each as its new name.`,
        );
    }
    for (const { from, to } of bestGuesses(guesses).filter((guess) => tracker.isMissing(guess.from))) {
      // Git never renames: what it checks out is a new file. `git mv` keeps the file itself.
      for (const marker of tracker.userMarkersIn(from)) storage.expectCheckout(marker);
      tracker.move({ from, to, depth: 'zero' }, 'guessed');
    }
  }

  private async guessesFor(from: Resource, newFiles: readonly Resource[]): Promise<RenameGuess<Resource>[]> {
    const { resources, texts } = this.workbench;
    const { tracker } = this;
    const markers = tracker.markersOf(from);
    const files = markers.length > 0 ? newFiles.filter((file) => mayJoin(from, tracker.userMarkersIn(file))) : [];
    const marker = markers.find((one) => tracker.anchorOf(one));
    const anchor = marker && tracker.anchorOf(marker);
    if (!anchor) {
      // A marker on a folder or a whole file has no text to compare, so accept only a newer spelling variant.
      const seenAt = tracker.fileIdentities.observe(from)?.at ?? Infinity;
      const to = files.find(
        (file) => areSpellingVariants(file, from) && (resources.factsOf(file)?.bornAt ?? 0) > seenAt,
      );
      return to === undefined ? [] : [{ from, to, score: 1 }];
    }
    const guesses = [];
    for (const to of files) {
      const text = await texts.readFile(isInNotebook(marker.resource) ? to + ALL_CELLS : to);
      const hasSameName = foldName(nameOf(to)) === foldName(nameOf(from));
      const score = typeof text === 'string' ? renameScore(anchor.lines, splitLines(text), hasSameName) : undefined;
      if (score !== undefined) guesses.push({ from, to, score });
    }
    return guesses;
  }
}

/** Ranks candidates: first those with the file's name, then those with its extension. */
async function likeliestNames(file: Resource, names: ReadonlyMap<Resource, string>): Promise<Resource[]> {
  const extensionOf = (name: string): string => /(?<=.)\.[^.]*$/.exec(name)?.[0] ?? '';
  const own = foldName(nameOf(file));
  const ranked: Resource[][] = [[], [], []];
  await forEachSliced(names, ([other, name]) => {
    if (other !== file) ranked[name === own ? 0 : extensionOf(name) === extensionOf(own) ? 1 : 2]?.push(other);
  });
  return ranked.flat().slice(0, MAX_EXAMINED);
}

/**
 * Moves markers when a name changes in letter case or normal form, on a disk that ignores the difference. No file
 * vanishes then, so `FileRenames` sees nothing.
 */
export function followRespellings(workbench: Workbench, tracker: Tracker, storage: MarkerStorage): vscode.Disposable {
  const { resources, fileEvents, store, texts } = workbench;

  function follow(move: Move): void {
    for (const marker of store.find({ resource: move.from })) {
      const { details, resource } = marker;
      // Git never renames: what it checks out is a new file.
      if (details?.isShared && tracker.fileIdentities.isReplacedBy(resource, afterMove(resource, move)))
        storage.expectCheckout(marker);
    }
    tracker.move(move);
  }

  /** A file that was deleted may come back in another spelling, and no event names the old one. */
  function checkRecreated(changes: FileChanges): void {
    const created = [...changes].flatMap(([resource, change]) => (change === 'created' ? resource : []));
    if (created.length === 0) return;
    const folded = new Set(created.map(foldResource));
    const isBack = (name: Resource | undefined): boolean =>
      name !== undefined && (folded.has(name) || isBack(parentOf(name)));
    const open = vscode.workspace.textDocuments.map((document) => texts.resourceOf(document));
    for (const resource of [...tracker.knownMissing(), ...open])
      if (isBack(foldResource(resource))) resources.checkSpelling(resource);
  }

  return vscode.Disposable.from(resources.onDidRespell(follow), fileEvents.onDidChange(checkRecreated));
}
