import * as vscode from 'vscode';
import { isMirrored, type Marker } from '../../core/model/markers/marker';
import { counted, formatNumber, listed } from '../../core/model/text/wording';
import { originOf } from '../../core/presentation/listings/labels';
import { shownCommand } from '../../core/sources/tools/projectCheck';
import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { runJob } from '../host/jobs';
import { Lifetime } from '../host/lifetime';
import { inform, showError, withoutIcons } from '../host/messages';
import type { ClosedFiles } from '../sources/closedFiles/closedFiles';
import type { Checks } from '../sources/tools/index';
import type { Targets } from '../views/commandTargets';
import type { Fixes } from './fixes';
import type { FixPlan } from './plan';
import { FixPreview } from './preview';
import { chooseMarkers, type UnseenProblems } from './problemChecklist';
import type { Resolution } from './resolution';
import { showFixResult } from './resultNotice';
import type { Undo } from './undo';

/** Plain data, because a code action's arguments may be copied or outlive the objects that they name. */
export interface FixRequest {
  readonly label: string;
  /** The markers that the resolution was found for. */
  readonly askedIds: readonly string[];
  readonly reach: 'marker' | 'file' | 'workspace';
}

/** The steps of a fix, in order: choose, plan, preview, commit, verify. */
export class FixFlow extends Lifetime {
  private readonly preview: FixPreview;

  constructor(
    private readonly workbench: Workbench,
    private readonly fixes: Fixes,
    private readonly closedFiles: ClosedFiles,
    private readonly checks: Checks,
    private readonly undo: Undo,
    private readonly targets: Targets,
  ) {
    super();
    this.preview = this.own(new FixPreview(workbench));
    this.own(
      registerCommands({
        applyFix: (request) => this.applyRequest(request as FixRequest),
        quickFix: (...args) => this.quickFix(targets.markersOf(args)),
        fixAll: (...args) => this.fixAll(targets.markersOf(args)),
      }),
    );
  }

  private async applyRequest(request: FixRequest): Promise<void> {
    const resolutions = await this.fixes.immediateResolutionsFor(
      this.targets.markersOf([{ markerIds: request.askedIds }]),
    );
    const resolution = resolutions.find(({ label }) => label === request.label);
    if (!resolution) return void inform('That problem is already gone.');
    const isInReach = ({ resource }: Marker): boolean =>
      request.reach === 'workspace' || resource === resolution.covered[0]?.resource;
    const markers = request.reach === 'marker' ? resolution.covered : await this.allLike(resolution, isInReach);
    if (markers) await this.applyTo(resolution, markers);
  }

  /** Fixes just the markers that were selected. */
  private async quickFix(markers: readonly Marker[]): Promise<void> {
    const resolution = await this.pickResolution(markers);
    if (resolution) await this.applyTo(resolution, resolution.covered);
  }

  private async fixAll(markers: readonly Marker[]): Promise<void> {
    if (!(await offerToRunTools(this.checks, markers))) return;
    const resolution = await this.pickResolution(markers);
    if (resolution) await this.chooseAndApply(resolution, this.unseenLike(resolution));
  }

  // Choose: the fix, and then the problems.

  private async pickResolution(markers: readonly Marker[]): Promise<Resolution | undefined> {
    if (markers.length === 0)
      return void inform('Put the cursor on a problem first, or select some in the Problems view.');
    let ifNone = `No quick fix is available for ${markers.length > 1 ? 'these' : 'this'}.`;
    const onNoAnswer = (): void => void (ifNone = 'No answer about quick fixes has come yet. Try again in a moment.');
    const resolutions = await runJob(this.workbench, 'fix', 'Looking for fixes', (job) =>
      this.fixes.resolutionsFor(markers, { ...job, onNoAnswer }),
    );
    if (!resolutions) return undefined;
    if (resolutions.length === 0) return void inform(ifNone);
    const items = resolutions.map((resolution) => {
      const { label, covered } = resolution;
      const share = markers.length > 1 && `fixes ${formatNumber(covered.length)} of ${formatNumber(markers.length)}`;
      const origin = covered[0] && originOf(covered[0]);
      return {
        resolution,
        label: withoutIcons(label),
        description: withoutIcons([share, origin].filter(Boolean).join(' · ')),
      };
    });
    return (await vscode.window.showQuickPick(items, { placeHolder: 'Choose a fix' }))?.resolution;
  }

  /** The markers that a resolution was found for, plus similar markers. Undefined if the user cancels. */
  private async allLike(resolution: Resolution, isInReach: (marker: Marker) => boolean): Promise<Marker[] | undefined> {
    const coveredIds = new Set(resolution.covered.map(({ id }) => id));
    const candidates = resolution.candidates().filter((marker) => !coveredIds.has(marker.id) && isInReach(marker));
    const others = await runJob(this.workbench, 'fix', 'Finding problems like this', (job) =>
      resolution.select(candidates, job),
    );
    return others && [...resolution.covered, ...others];
  }

  private async chooseAndApply(resolution: Resolution, unseen: UnseenProblems): Promise<void> {
    const { covered } = resolution;
    const all = await this.allLike(resolution, () => true);
    const choice =
      all && (await chooseMarkers(resolution, all, covered, this.workbench.configuration.registry, unseen));
    if (choice === 'checkClosed') {
      await this.closedFiles.checkLike(covered.map(({ resource }) => resource));
      await this.chooseAndApply(resolution, 'possible');
    } else if (choice) {
      await this.applyTo(resolution, choice.markers, choice.wantsPreview);
    }
  }

  /** Rules and tools know closed files, but language extensions mostly do not. */
  private unseenLike({ covered, isFromTool }: Resolution): UnseenProblems {
    if (isFromTool || !covered.some(isMirrored) || this.workbench.resources.folders.all.length === 0) return 'none';
    return this.closedFiles.hasCheckedAny ? 'possible' : 'likely';
  }

  /** @param fix an earlier fix to continue, under the same undo */
  async applyTo(
    resolution: Resolution,
    markers: readonly Marker[],
    wantsPreview = false,
    fix = this.fixes.begin(resolution),
  ): Promise<void> {
    const { workbench } = this;
    const { checkpoint } = fix;
    if (markers.length === 0) return;

    // Plan
    const plan = await runJob(workbench, 'fix', `Preparing “${resolution.label}”`, (job) => fix.plan(markers, job));
    if (!plan) return;

    // Preview
    if (wantsPreview && plan.merged.length > 0 && !(await this.preview.confirm(plan))) return;
    if (markers.length > 1 && plan.steps.length > 0 && !(await confirmSteps(plan))) return;

    // Commit. A further pass would make changes that the preview has not shown.
    const outcome = await runJob(workbench, 'fix', `Applying “${resolution.label}”`, (job) =>
      wantsPreview ? fix.commit(plan, job) : fix.commitAll(plan, job),
    );
    if (!outcome) return;

    // Confirm, without holding the command up.
    const telling = fix.confirm(outcome).then(async (verdict) => {
      const { skipped } = outcome;
      // A single fix needs no summary, unless something went wrong.
      const amiss = verdict && skipped.length + verdict.remaining.length + verdict.broken.length;
      if (!verdict || (markers.length === 1 && amiss === 0)) return;
      const undo = checkpoint.files.length > 0 ? () => this.undo.undo(checkpoint) : undefined;
      const fixMore = (more: readonly Marker[]) => this.applyTo(resolution, more, wantsPreview, fix);
      await showFixResult(workbench, { resolution, verdict, skipped, undo, fixMore });
    });
    telling.catch(showError);
  }
}

async function confirmSteps({ resolution, steps, alreadyFixed }: FixPlan): Promise<boolean> {
  const cause = steps.find(({ obstacle }) => obstacle)?.obstacle ?? 'safely here';
  const detail =
    `Its extension makes these changes itself. They cannot be tried out ${cause}, so they run one at a time, with no preview.` +
    (alreadyFixed.length > 0 ? ' It has already made the first.' : '');
  const question = `Run “${resolution.label}” for ${counted(steps.length, 'problem')}?`;
  return (await vscode.window.showWarningMessage(question, { modal: true, detail }, 'Run')) === 'Run';
}

/** Offers to run the tools behind some diagnostics, to cover closed files too. False if the user cancels. */
async function offerToRunTools({ problems, project }: Checks, markers: readonly Marker[]): Promise<boolean> {
  const checks = await problems.unrunBehind(markers);
  if (checks.length === 0) return true;
  const run = {
    label: withoutIcons(`Run ${listed([...new Set(checks.map(({ title }) => title))])} First`),
    description: 'Finds the problems in closed files too',
    detail: withoutIcons([...new Set(checks.map(({ declaration }) => shownCommand(declaration.command)))].join('; ')),
  };
  const picked = await vscode.window.showQuickPick([run, { label: 'Fix Only What Is Listed' }], {
    title: 'Fix All Like This',
    placeHolder: 'The project has not been checked yet',
  });
  return picked === run ? project.runBeforeFixing(checks) : picked !== undefined;
}
