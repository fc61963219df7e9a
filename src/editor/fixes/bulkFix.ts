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

  /** Makes the changes of one plan. */
  async commit(planned: FixPlan, job: Job): Promise<Outcome> {
    const { workbench, tracker, closedFiles, checks, undo } = this.services;
    this.confirmation ??= new Confirmation(workbench, closedFiles, checks, this.resolution.isFromLanguage === true);
    const plan = await refreshPlan(planned, workbench, tracker, job);
    await this.confirmation.noteProblems(filesOfPlan(plan), markersOfPlan(plan));
    const outcome = await commitPlan(workbench, tracker, plan, this.checkpoint, job);
    undo.offer(this.checkpoint, this.confirmation.tools.checks);
    return outcome;
  }

  /** Commits a plan, and then the fixes that only had to wait for it. */
  async commitAll(plan: FixPlan, job: Job): Promise<Outcome> {
    const { store, activity } = this.services.workbench;
    const first = await this.commit(plan, job);
    if (first.fixed.length === 0 || !first.skipped.some(canWait) || job.signal.aborted) return first;

    await activity.whenQuiet();
    const waiting = first.skipped.filter(canWait).map(({ marker }) => marker);
    const quietly = { ...UNATTENDED, signal: job.signal };
    const next = await this.plan(
      waiting.filter(({ id }) => store.get(id)),
      quietly,
    ).catch((error: unknown) => {
      if (!job.signal.aborted) throw error;
    });
    // Steps need the user's consent.
    if (!next || (next.steps.length > 0 && plan.steps.length === 0)) return first;
    const cured = waiting.filter(({ id }) => !store.get(id));
    const rest = await this.commitAll(next, UNATTENDED);
    return {
      fixed: [...first.fixed, ...cured, ...rest.fixed],
      skipped: [...first.skipped.filter((one) => !canWait(one)), ...rest.skipped],
    };
  }

  /** Has the tools look at the changed files again. Resolves to nothing if the fix is undone meanwhile. */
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
