import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { serialQueue } from '../../../core/concurrency';
import type { Resource } from '../../../core/model/markers/resource';
import { noteOnChecks, type Outdated } from '../../../core/presentation/listings/checkStatus';
import type { FolderNote } from '../../../core/presentation/listings/folderNote';
import {
  changesBetween,
  filesIn,
  isNothing,
  versionAt,
  withoutPaths,
  type Inputs,
} from '../../../core/sources/tools/inputs';
import { builtInToolOf } from '../../../core/sources/tools/resolveCheck';
import { inputSettingsOf } from '../../../node/pipeline';
import { inputsOf } from '../../../node/tools/checkInputs';
import { isInstalled } from '../../../node/tools/configFiles';
import { FolderSnapshot } from '../../../node/tools/folderSnapshot';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import type { FileChanges } from '../../host/fileEvents';
import { isIgnoredByGit } from '../../host/gitIgnored';
import { Lifetime } from '../../host/lifetime';
import { showFolderNotes } from '../folderNotes';
import type { CheckResults } from './checkResults';
import type { CheckRuns } from './checkRuns';
import { keyOf, toolSetupOf, type Check } from './checkSetup';
import type { Reruns } from './reruns';

/** Changes that are closer together than this are one burst. */
const QUIET_MILLISECONDS = 150;
const MAX_BURST_MILLISECONDS = 3000;

/**
 * Compares what each check has seen with the disk, and either has it run again or says that its findings are old.
 * File events only prompt a comparison, so a lost event is made up for by the next.
 */
export class CheckWatcher extends Lifetime {
  private readonly soon: Debounced;
  /** For ignored files. Builds and servers write them all the time, so they prompt a comparison only now and then. */
  private later: NodeJS.Timeout | undefined;
  /** How long the last comparison took. */
  private milliseconds = 0;
  private readonly inTurn = serialQueue();
  /** By key, the last inputs that were listed, which saves reading the same changed files again. */
  private readonly listed = new Map<string, Inputs>();
  private isQueued = false;

  constructor(
    private readonly workbench: Workbench,
    private readonly results: CheckResults,
    private readonly runs: CheckRuns,
    private readonly reruns: Reruns,
  ) {
    super();
    const { activity, configuration, fileEvents } = workbench;
    this.soon = this.own(activity.debounce(10, () => this.look()));
    this.own({ dispose: () => clearTimeout(this.later) });
    for (const event of [results.onDidChange, runs.onDidEnd, reruns.onDidChange, configuration.onDidChange])
      this.own(event(() => this.soon.schedule()));
    this.own(fileEvents.onDidChange((changes) => this.onFiles(changes)));
    this.own(vscode.window.onDidChangeWindowState(({ focused }) => focused && this.soon.schedule()));
    this.own(vscode.workspace.onDidGrantWorkspaceTrust(() => this.soon.schedule()));
    this.own(activity.addProbe(() => this.look()));
  }

  private onFiles(changes: FileChanges): void {
    if (this.folders.length === 0) return;
    const files = [...changes.keys()].filter((file) => !/\/\.git(?:\/|$)/.test(file));
    const isOwn = (file: Resource): boolean =>
      !file.includes('/node_modules/') && !isIgnoredByGit(this.workbench, file);
    if (files.some(isOwn)) this.soon.schedule();
    else if (files.length > 0) this.later ??= setTimeout(() => this.soon.schedule(), 1000 + 20 * this.milliseconds);
  }

  private get folders(): Resource[] {
    const { folders } = this.workbench.configuration;
    return folders.filter((folder) => this.results.allIn(folder).length > 0 || this.reruns.isOnIn(folder));
  }

  private look(): Promise<void> {
    if (this.isQueued) return Promise.resolve();
    this.isQueued = true;
    return this.inTurn(async () => {
      this.isQueued = false;
      clearTimeout(this.later);
      this.later = undefined;
      const [start, notes] = [performance.now(), new Map<Resource, FolderNote>()];
      for (const folder of this.folders) {
        const note = await this.lookAt(folder, start + MAX_BURST_MILLISECONDS);
        if (note) notes.set(folder, note);
      }
      this.milliseconds = Math.min(performance.now() - start, MAX_BURST_MILLISECONDS);
      showFolderNotes(this.workbench.store, 'checks', notes);
    });
  }

  private async lookAt(folder: Resource, deadline: number): Promise<FolderNote | undefined> {
    const { results, runs, reruns } = this;
    const setup = await toolSetupOf(this.workbench, folder);
    if (setup.root === undefined) return undefined;
    const snapshot = await FolderSnapshot.take(setup.root);
    const states = [];
    for (const check of await reruns.checksIn(folder, snapshot)) {
      const [seen, known] = [results.inputsOf(check), this.listed.get(keyOf(check))];
      const request = { ...inputSettingsOf(setup), snapshot, texts: await runs.unsavedTextsOf(check) };
      const now = await inputsOf(check, request, seen && { ...(known ?? seen), reach: seen.reach });
      this.listed.set(keyOf(check), now);
      states.push({ check, seen, now });
    }

    // The watcher reports a burst in several batches, so the files themselves must tell whether it is over.
    const sinceWrite = Date.now() - snapshot.lastWrite;
    const isInBurst = sinceWrite >= 0 && sinceWrite < QUIET_MILLISECONDS && performance.now() < deadline;
    if (isInBurst) await delay(QUIET_MILLISECONDS - sinceWrite);
    // A run that has ended meanwhile has seen more than this comparison knows.
    if (isInBurst || states.some(({ check, seen }) => seen !== results.inputsOf(check)))
      return this.lookAt(folder, deadline);

    const outdated: Outdated[] = [];
    let isChecking = false;
    for (const { check, seen, now } of states) {
      const isOutput = (path: string): boolean => this.isOutputOfAnother(check, path, now);
      const changes = seen && withoutPaths(changesBetween(seen, now), isOutput);
      const isCurrent = changes !== undefined && isNothing(changes);
      const isFollowed = reruns.catchUp(check, { snapshot, seen, now, isOutput });
      isChecking ||= isFollowed && !isCurrent;
      if (isFollowed || isCurrent) continue;
      const files = changes && filesIn(changes).filter((file) => !isInstalled(file));
      outdated.push({ title: check.title, files, hasRun: results.hasResult(check) });
    }
    if (!isChecking) await reruns.onCurrent(folder);
    return states.length > 0 ? noteOnChecks({ ...results.summaryOf(folder), isChecking, outdated }) : undefined;
  }

  /** Two custom commands could otherwise set each other off for ever. */
  private isOutputOfAnother(check: Check, path: string, now: Inputs): boolean {
    const hasWritten = (other: Check): boolean => {
      const seen = keyOf(other) === keyOf(check) ? undefined : this.results.inputsOf(other);
      if (!seen?.reach.outputs.includes(path)) return false;
      return this.runs.isRunning(other) || versionAt(seen, path) === versionAt(now, path);
    };
    return !builtInToolOf(check.declaration) && this.results.allIn(check.folder).some(hasWritten);
  }
}
