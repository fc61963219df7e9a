import * as vscode from 'vscode';
import { getOrCreate } from '../../../core/collections';
import type { Resource } from '../../../core/model/markers/resource';
import {
  changesBetween,
  isNothing,
  withoutPaths,
  writesBetween,
  type Inputs,
} from '../../../core/sources/tools/inputs';
import { isDeclared } from '../../../core/sources/tools/projectCheck';
import { RerunPolicy } from '../../../core/sources/tools/rerunPolicy';
import { builtInToolOf, commandOnFiles } from '../../../core/sources/tools/resolveCheck';
import { CHECK_LANES, checksOfFolder, detectionVersionOf, type FolderChecks } from '../../../node/pipeline';
import { MAX_SINGLE_FILES } from '../../../node/tools/askAgain';
import type { FolderSnapshot } from '../../../node/tools/folderSnapshot';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { showError } from '../../host/messages';
import type { AutoRunConsent } from './autoRunConsent';
import type { CheckChoices } from './checkChoices';
import type { CheckProject } from './checkProject';
import type { CheckResults } from './checkResults';
import type { CheckRuns } from './checkRuns';
import { byKey, isBeingEdited, isOurCommand, keyOf, toolSetupOf, type Check } from './checkSetup';

/** From this many source files on, a run on the whole project is worth not waiting for. */
const LARGE_PROJECT = 100;

/** A check's inputs as its findings have them, and as they are now. */
interface Comparison {
  readonly snapshot: FolderSnapshot;
  readonly seen: Inputs | undefined;
  readonly now: Inputs;
  /** Whether another check has written a file. */
  readonly isOutput: (path: string) => boolean;
}

interface Detected extends FolderChecks {
  readonly version: string;
  /** The notes on what is not checked have been updated for it. */
  isNoted?: boolean;
}

/** Keep Checks Up to Date: which checks that covers, and starting them. */
export class Reruns extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  private readonly policies = new Map<string, RerunPolicy>();
  private readonly detected = new Map<Resource, Detected>();

  /** A check that was held back may start now. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly workbench: Workbench,
    private readonly project: CheckProject,
    private readonly results: CheckResults,
    private readonly runs: CheckRuns,
    private readonly choices: CheckChoices,
    private readonly consent: AutoRunConsent,
  ) {
    super();
    this.own(runs.onDidEnd(({ check, isCancelled }) => this.policyOf(check).onEnd(isCancelled)));
    for (const event of [choices.onDidChange, consent.onDidChange]) this.own(event(() => this.changed.fire()));
  }

  /** The checks that are kept up to date, as far as the user allows. */
  get checks(): Check[] {
    return [...this.detected.keys()].flatMap((folder) => this.foundIn(folder)).filter((check) => this.covers(check));
  }

  isOnIn(folder: Resource): boolean {
    const isOn = this.choices.keepsUpToDate && !this.consent.isAllForbidden;
    return isOn && (this.project.hasChecked(folder) || this.results.allIn(folder).length > 0);
  }

  /** The checks whose findings should be current. A checkout may add a tool, remove one or change its command. */
  async checksIn(folder: Resource, snapshot: FolderSnapshot): Promise<Check[]> {
    const { results, project, choices } = this;
    if (!this.isOnIn(folder) || isBeingEdited(this.workbench, folder)) return results.ofWholeProjectIn(folder);
    const setup = { ...(await toolSetupOf(this.workbench, folder)), root: snapshot.root };
    const version = detectionVersionOf(setup, snapshot, results.allIn(folder));
    if (this.detected.get(folder)?.version !== version) {
      this.detected.set(folder, { ...(await checksOfFolder(setup)), version });
      const found = byKey(this.foundIn(folder));
      await results.forget((old) => old.folder === folder && !isDeclared(old) && !found.has(keyOf(old)));
    }
    const isNew = (check: Check): boolean => project.hasChecked(folder) && choices.isTicked(check);
    const listed = byKey(results.ofWholeProjectIn(folder));
    return this.foundIn(folder).filter((check) => listed.has(keyOf(check)) || isNew(check));
  }

  /** Starts a check if it is due. False if it will not start by itself. */
  catchUp(check: Check, { snapshot, seen, now, isOutput }: Comparison): boolean {
    const policy = this.policyOf(check);
    if (!policy.isRunning && (this.runs.isRunning(check) || this.project.isWaiting(check))) return true;
    if (!this.covers(check)) return false;
    // A file that got its old text back needs no tool, but its findings must be placed again.
    const isDue = !seen || !isNothing(withoutPaths(writesBetween(seen, now), isOutput));
    const decision = policy.decide(now, isDue);
    if (decision !== 'start') return decision !== 'paused';
    if (!this.isAllowed(check)) return false;
    if (this.mustWait(check)) return true;
    policy.onStart(now);
    const { activity, resources } = this.workbench;
    activity.runAside(this.runs.startUnasked(check, { snapshot, occasion: 'change' }));
    const only = seen ? filesToShowFirst(check, seen, now).map((file) => resources.ofPath(file)) : [];
    if (only.length > 0) activity.runAside(this.runs.startUnasked(check, { only }));
    return true;
  }

  /** Updates what the view says is not checked, once all of a folder's checks have run. */
  async onCurrent(folder: Resource): Promise<void> {
    const detected = this.detected.get(folder);
    if (!detected || detected.isNoted || !this.isOnIn(folder)) return;
    detected.isNoted = true;
    const runs = await Promise.all(this.results.ofWholeProjectIn(folder).map((check) => this.runs.lastOf(check)));
    if (runs.every((run) => run !== undefined))
      await this.project.updateUnchecked(folder, detected.uncheckedAfter(runs));
  }

  /** With no `files`, a check may be a whole build, which only `runOn` may ask for. */
  private covers(check: Check): boolean {
    const isKnown = isOurCommand(check) || byKey(this.results.ofWholeProjectIn(check.folder)).has(keyOf(check));
    return (
      this.isOnIn(check.folder) && isKnown && check.declaration.files !== undefined && this.choices.isTicked(check)
    );
  }

  private foundIn(folder: Resource): Check[] {
    return (this.detected.get(folder)?.checks ?? []).map((check) => ({ ...check, folder }));
  }

  private isAllowed(check: Check): boolean {
    if (isOurCommand(check)) return true;
    if (isBeingEdited(this.workbench, check.folder)) return false;
    const answer = this.consent.answerFor(check);
    if (answer === undefined) this.consent.askIfNew(this.checks).catch(showError);
    return answer === true;
  }

  private mustWait(check: Check): boolean {
    // A fix checks its files again by itself.
    const followUps = this.workbench.activity.whenFollowedUp();
    void followUps?.then(() => this.changed.fire());
    // One tool's runs in a monorepo take turns. Different tools never wait for each other.
    const { tool } = check.declaration;
    const alike = this.checks.filter((other) => other.declaration.tool === tool && this.runs.isRunning(other));
    return (
      followUps !== undefined || (tool !== undefined && alike.length >= CHECK_LANES && !this.runs.isRunning(check))
    );
  }

  private policyOf(check: Check): RerunPolicy {
    const kind = builtInToolOf(check.declaration) ? 'builtIn' : 'custom';
    return getOrCreate(this.policies, keyOf(check), () => new RerunPolicy(kind));
  }
}

/** A linter whose rules need types must check the whole project, but can tell about the edited files much sooner. */
function filesToShowFirst({ declaration }: Check, seen: Inputs, now: Inputs): string[] {
  if (
    now.reach.dependsOn !== 'project' ||
    !commandOnFiles(declaration) ||
    Object.keys(now.sources).length < LARGE_PROJECT
  )
    return [];
  const edited = changesBetween(seen, now).sources.filter((file) => file in now.sources);
  return edited.length <= MAX_SINGLE_FILES ? edited : [];
}
