import { joinVerdicts, type Verdict } from '../../core/fixes/summary';
import type { Marker } from '../../core/markers/marker';
import type { Workbench } from '../config/workbench';
import { UNATTENDED, type Job } from '../host/job';
import { runJob } from '../host/jobs';
import type { Tracker } from '../keeping/tracking/tracker';
import type { ClosedFiles } from '../sources/closedFiles/closedFiles';
import type { Checks } from '../sources/tools/index';
import { Checkpoint } from './checkpoint';
import { commitPlan, type Outcome } from './commit';
import { Confirmation } from './confirmation';
import { followMarkers } from './followMarkers';
import { filesOfPlan, markersOfPlan, planFixes, refreshPlan, type FixPlan } from './plan';
import { canWait, type Resolution } from './resolution';
import type { Undo } from './undo';

export interface FixServices {
  readonly workbench: Workbench;
  readonly tracker: Tracker;
  readonly closedFiles: ClosedFiles;
  readonly checks: Checks;
  readonly undo: Undo;
}

/** One resolution applied to some markers, in as many passes as that takes, with one undo. */
export class BulkFix {
  readonly checkpoint: Checkpoint;
  private confirmation: Confirmation | undefined;

  constructor(
    private readonly services: FixServices,
    readonly resolution: Resolution,
  ) {
    this.checkpoint = new Checkpoint(services.workbench, resolution.bounds);
  }

  /** Works out the changes, and leaves every file as it is. */
  plan(markers: readonly Marker[], job: Job): Promise<FixPlan> {
    const { workbench, tracker } = this.services;
    return planFixes(workbench, tracker, this.resolution, markers, job);
  }

  async commit(planned: FixPlan, job: Job): Promise<Outcome> {
    const { workbench, tracker, closedFiles, checks, undo } = this.services;
    this.confirmation ??= new Confirmation(workbench, closedFiles, checks, this.resolution.isFromLanguage === true);
    const plan = await refreshPlan(planned, workbench, tracker, job);
    await this.confirmation.noteProblems(filesOfPlan(plan), markersOfPlan(plan));
    const outcome = await commitPlan(workbench, tracker, plan, this.checkpoint, job);
    undo.offer(this.checkpoint, this.confirmation.tools.checks);
    return outcome;
  }

  /** Commits a plan, then retries the skipped fixes that can be retried, for as long as each pass fixes something. */
  async commitAll(plan: FixPlan, job: Job): Promise<Outcome> {
    const { workbench, closedFiles } = this.services;
    const waitingIn = ({ skipped }: Pick<Outcome, 'skipped'>): Marker[] =>
      skipped.filter(canWait).map(({ marker }) => marker);
    const follow = await followMarkers(workbench, closedFiles, [...markersOfPlan(plan), ...waitingIn(plan)]);
    const first = await this.commit(plan, job);
    const waiting = waitingIn(first);
    if (first.fixed.length === 0 || waiting.length === 0) return first;

    try {
      const quietly = { ...UNATTENDED, signal: job.signal };
      const earlier = await follow(waiting, first.fixed, quietly);
      const next = await this.plan([...earlier.keys()], quietly);
      // Steps need the user's consent.
      if (next.steps.length > 0 && plan.steps.length === 0) return first;
      const rest = await this.commitAll(next, quietly);
      const byId = new Map([...earlier].map(([now, then]) => [now.id, then]));
      const asAtFirst = (marker: Marker): Marker => byId.get(marker.id) ?? marker;
      const continued = new Set(earlier.values());
      return {
        fixed: [...first.fixed, ...waiting.filter((one) => !continued.has(one)), ...rest.fixed.map(asAtFirst)],
        skipped: [...first.skipped.filter((one) => !canWait(one)), ...rest.skipped],
      };
    } catch (error) {
      if (job.signal.aborted) return first;
      throw error;
    }
  }

  /** Checks the changed files again. Resolves to undefined if the fix is undone meanwhile. */
  confirm({ fixed }: Outcome): Promise<Verdict | undefined> {
    const { workbench, closedFiles, undo } = this.services;
    const { confirmation } = this;
    this.confirmation = undefined;
    if (!confirmation || fixed.length === 0) return Promise.resolve(joinVerdicts([]));

    const undone = undo.signalOf(this.checkpoint);
    return workbench.activity.followUp(async () => {
      const judge = (job: Job) => confirmation.judge(fixed, { ...job, signal: AbortSignal.any([job.signal, undone]) });
      const verdict = await closedFiles.undisturbed(() => runJob(workbench, 'fix', 'Checking the fixed files', judge));
      return undone.aborted ? undefined : verdict;
    });
  }
}
