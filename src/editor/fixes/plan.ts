import { memoize } from '../../core/collections';
import { filesOfOperation, mergeEdits, type FileOperation } from '../../core/fixes/mergeEdits';
import { comparePositions, type Marker } from '../../core/model/markers/marker';
import type { Resource } from '../../core/model/markers/resource';
import type { TextEdit } from '../../core/model/text/range';
import type { Workbench } from '../config/workbench';
import type { TextSnapshot } from '../host/fileTexts';
import { SILENT_JOB, type Job } from '../host/jobs';
import { reopen, type Reopenings } from '../host/reopenWithEncoding';
import type { Tracker } from '../keeping/tracking/tracker';
import { guardEncodings } from './encodingGuard';
import { skipForbiddenWrites } from './forbiddenWrites';
import {
  OVERLAPS,
  skipAll,
  type EditFix,
  type PreparedFix,
  type Resolution,
  type Skip,
  type StepFix,
} from './resolution';

/** What applying a resolution to some markers will do. */
export interface FixPlan {
  readonly resolution: Resolution;
  /** The edits of `merged`, for each file in order and without overlaps. */
  readonly edits: ReadonlyMap<Resource, readonly TextEdit[]>;
  readonly operations: readonly FileOperation[];
  readonly merged: readonly EditFix[];
  readonly reopenings: Reopenings;
  readonly steps: readonly StepFix[];
  readonly alreadyFixed: readonly Marker[];
  readonly skipped: readonly Skip[];
}

export function markersOfPlan({ merged, steps, alreadyFixed }: FixPlan): Marker[] {
  return [...merged.flatMap((fix) => fix.markers), ...steps.map(({ marker }) => marker), ...alreadyFixed];
}

/** The files that a plan changes, and the files whose problems it fixes. */
export function filesOfPlan(plan: FixPlan): Resource[] {
  const [{ edits, operations }, markers] = [plan, markersOfPlan(plan)];
  const files = [...edits.keys(), ...operations.flatMap(filesOfOperation), ...markers.map(({ resource }) => resource)];
  return [...new Set(files)];
}

export async function planFixes(
  workbench: Workbench,
  tracker: Tracker,
  resolution: Resolution,
  markers: readonly Marker[],
  job: Job,
): Promise<FixPlan> {
  const prepared = await resolution.prepare(await caughtUp(workbench, tracker, markers, job), job);
  const { screened, reopenings } = await guardEncodings(
    workbench,
    await skipForbiddenWrites(workbench, resolution.bounds, prepared),
  );
  return planOf(resolution, screened, reopenings);
}

/** The plan for the texts as they are now: a fix whose file has changed is worked out once more, or else skipped. */
export async function refreshPlan(plan: FixPlan, workbench: Workbench, tracker: Tracker, job: Job): Promise<FixPlan> {
  const { resolution, merged } = plan;
  const stale = await staleAmong(merged);
  if (stale.size === 0) return plan;

  const edited = [...stale].flatMap(({ edits }) => edits.map(({ resource }) => resource));
  const staleMarkers = [...stale].flatMap((fix) => fix.markers);
  const markers = await caughtUp(workbench, tracker, staleMarkers, job, edited);
  const again = await resolution.prepare(markers, { ...SILENT_JOB, signal: job.signal });
  const { screened, reopenings } = await guardEncodings(workbench, [
    ...merged.filter((fix) => !stale.has(fix)),
    ...(await skipForbiddenWrites(workbench, resolution.bounds, again)),
  ]);
  const stillStale = await staleAmong(screened.filter((fix) => fix.kind === 'edit'));
  const fixes = screened.flatMap((fix): PreparedFix | PreparedFix[] =>
    fix.kind === 'edit' && stillStale.has(fix) ? skipAll(fix, 'The file keeps changing.') : fix,
  );
  return planOf(resolution, [...fixes, ...besidesEdits(plan)], reopenings);
}

/** A file may have become read-only, or a link, since the plan was made. */
export async function guardPlan(plan: FixPlan, workbench: Workbench): Promise<FixPlan> {
  const fixes = await skipForbiddenWrites(workbench, plan.resolution.bounds, plan.merged);
  if (fixes.every(({ kind }) => kind === 'edit')) return plan;
  return planOf(plan.resolution, [...fixes, ...besidesEdits(plan)], plan.reopenings);
}

/** Reopens the files that VS Code would damage as it reads them now. This outdates the snapshots, so it comes last. */
export async function reopenFiles(plan: FixPlan, workbench: Workbench): Promise<FixPlan> {
  if (plan.reopenings.size === 0) return plan;
  const unfit = await reopen(workbench, [...plan.edits.keys()], plan.reopenings);
  const fixes = plan.merged.flatMap((fix): PreparedFix | PreparedFix[] =>
    fix.edits.some(({ resource }) => unfit.has(resource))
      ? skipAll(fix, 'The file has just changed, or could not be reopened in its own encoding.')
      : fix,
  );
  return planOf(plan.resolution, [...fixes, ...besidesEdits(plan)], plan.reopenings);
}

/** Waits for pending reloads, so that no document reloads while its fixes are being requested. */
async function caughtUp(
  { store, texts }: Workbench,
  tracker: Tracker,
  markers: readonly Marker[],
  job: Job,
  otherFiles: readonly Resource[] = [],
): Promise<Marker[]> {
  const files = [...new Set([...markers.map(({ resource }) => resource), ...otherFiles])];
  await texts.loadCells(files);
  await Promise.all(files.map((file) => texts.whenReloaded(file, job.signal)));
  await tracker.refresh(files);
  return markers.map((marker) => store.get(marker.id) ?? marker);
}

function besidesEdits({ steps, skipped, alreadyFixed }: FixPlan): PreparedFix[] {
  return [...steps, ...skipped, ...alreadyFixed.map((marker) => ({ kind: 'fixed' as const, marker }))];
}

function planOf(resolution: Resolution, prepared: readonly PreparedFix[], reopenings: Reopenings): FixPlan {
  const inOrder = prepared
    .filter((fix) => fix.kind === 'edit')
    .sort(({ markers: [a] }, { markers: [b] }) => (a && b ? comparePositions(a, b) : 0));
  const { edits, operations, accepted, overlapping } = mergeEdits(inOrder);
  return {
    resolution,
    edits,
    operations,
    merged: accepted,
    reopenings,
    steps: prepared.filter((fix) => fix.kind === 'step'),
    alreadyFixed: prepared.filter((fix) => fix.kind === 'fixed').map(({ marker }) => marker),
    skipped: [
      ...prepared.filter((fix) => fix.kind === 'skip'),
      ...overlapping.flatMap((fix) => skipAll(fix, OVERLAPS)),
    ],
  };
}

async function staleAmong(fixes: readonly EditFix[]): Promise<Set<EditFix>> {
  const snapshots = [...new Set(fixes.flatMap(({ basis }) => basis))];
  const onDisk = await Promise.all(snapshots.map((snapshot) => snapshot.isCurrent()));
  const changed = new Set(snapshots.filter((_, index) => !onDisk[index]));
  // The user can type while the disk is read, so open documents are looked at again, last.
  const isStale = memoize((snapshot: TextSnapshot) => changed.has(snapshot) || snapshot.differsFromDocument());
  return new Set(fixes.filter(({ basis }) => basis.some(isStale)));
}
