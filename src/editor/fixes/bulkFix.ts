import { groupBy } from '../../core/collections';
import { joinVerdicts, type FixVerdict } from '../../core/fixes/fixVerdict';
import { successorsOf } from '../../core/fixes/problemMatching';
import { isMirrored, type Marker } from '../../core/model/markers/marker';
import type { Resource } from '../../core/model/markers/resource';
import type { Workbench } from '../config/workbench';
import { foreignDiagnostics } from '../host/diagnostics';
import { runJob, SILENT_JOB, type Job } from '../host/jobs';
import type { Tracker } from '../keeping/tracking/tracker';
import type { ClosedFiles } from '../sources/closedFiles/closedFiles';
import type { Checks } from '../sources/tools/index';
import { Checkpoint } from './checkpoint';
import { commitPlan, type CommitResult } from './commitPlan';
import { filesOfPlan, markersOfPlan, planFixes, refreshPlan, type FixPlan } from './plan';
import { canRetry, type Resolution } from './resolution';
import type { Undo } from './undo';
import { compared, FixVerification } from './verification';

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
  private confirmation: FixVerification | undefined;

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

  async commit(planned: FixPlan, job: Job): Promise<CommitResult> {
    const { workbench, tracker, closedFiles, checks, undo } = this.services;
    this.confirmation ??= new FixVerification(workbench, closedFiles, checks, this.resolution.isFromLanguage === true);
    const plan = await refreshPlan(planned, workbench, tracker, job);
    await this.confirmation.noteProblems(filesOfPlan(plan), markersOfPlan(plan));
    const outcome = await commitPlan(workbench, tracker, plan, this.checkpoint, job);
    undo.offer(this.checkpoint, this.confirmation.tools.checks);
    return outcome;
  }

  /** Commits a plan, then retries the skipped fixes that can be retried, for as long as each pass fixes something. */
  async commitAll(plan: FixPlan, job: Job): Promise<CommitResult> {
    const { workbench, closedFiles } = this.services;
    const waitingIn = ({ skipped }: Pick<CommitResult, 'skipped'>): Marker[] =>
      skipped.filter(canRetry).map(({ marker }) => marker);
    const follow = await followMarkers(workbench, closedFiles, [...markersOfPlan(plan), ...waitingIn(plan)]);
    const first = await this.commit(plan, job);
    const waiting = waitingIn(first);
    if (first.fixed.length === 0 || waiting.length === 0) return first;

    try {
      const quietly = { ...SILENT_JOB, signal: job.signal };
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
        skipped: [...first.skipped.filter((one) => !canRetry(one)), ...rest.skipped],
      };
    } catch (error) {
      if (job.signal.aborted) return first;
      throw error;
    }
  }

  /** Checks the changed files again. Resolves to undefined if the fix is undone meanwhile. */
  confirm({ fixed }: CommitResult): Promise<FixVerdict | undefined> {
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

/** Maps the current marker of each waiting problem to its earlier marker. Problems left out are gone. */
type Follow = (waiting: readonly Marker[], fixed: readonly Marker[], job: Job) => Promise<Map<Marker, Marker>>;

/**
 * Call this before a pass of a fix, and call its result afterwards. A language extension's problem gets a new id when
 * the pass rewrites its text, and a fixed problem stays listed until the extension publishes again.
 */
async function followMarkers(
  { store, texts, activity }: Workbench,
  closedFiles: ClosedFiles,
  markers: readonly Marker[],
): Promise<Follow> {
  const stateOf = async (file: Resource) => {
    const snapshot = await texts.read(file);
    const problems = store.at(file).filter(isMirrored).map(compared);
    return { text: typeof snapshot === 'string' ? '' : snapshot.text, problems };
  };
  const filesOf = (some: readonly Marker[]) => [...new Set(some.filter(isMirrored).map(({ resource }) => resource))];
  const before = new Map(await Promise.all(filesOf(markers).map(async (file) => [file, await stateOf(file)] as const)));

  return async (waiting, fixed, job) => {
    const answered = new Set<Resource>();
    await activity.whenQuiet();
    await closedFiles.undisturbed(() =>
      closedFiles.recheck(filesOf(waiting), job, (batch) => {
        // The problems of a file that the user has just closed are not kept.
        for (const [file, { uri }] of batch)
          if (store.at(file).some(isMirrored) || foreignDiagnostics(uri).length === 0) answered.add(file);
      }),
    );
    await activity.whenQuiet();

    const fixedIds = new Set(fixed.map(({ id }) => id));
    const earlier = new Map<Marker, Marker>();
    for (const [file, inFile] of groupBy(waiting, ({ resource }) => resource)) {
      const { text = '', problems = [] } = before.get(file) ?? {};
      const fixedLast = problems.toSorted((a, b) => Number(fixedIds.has(a.of.id)) - Number(fixedIds.has(b.of.id)));
      const successors = answered.has(file)
        ? successorsOf({ text, problems: fixedLast }, await stateOf(file))
        : undefined;
      for (const marker of inFile) {
        const known = successors && problems.find(({ of }) => of.id === marker.id);
        // Without an answer from its extension, assume that the problem is still there.
        const now = known
          ? successors.get(known)?.of
          : (store.get(marker.id) ?? (isMirrored(marker) ? marker : undefined));
        if (now) earlier.set(now, marker);
      }
    }
    return earlier;
  };
}
