import { forEachParallel } from '../../core/concurrency';
import { filesOfOperation } from '../../core/fixes/mergeEdits';
import type { Resource } from '../../core/model/markers/resource';
import type { Host } from '../host/host';
import { WriteAccess, type Bounds } from '../host/writeAccess';
import { skip, skipAll, type PreparedFix } from './resolution';

const PARALLEL_FILES = 32;

/** Skips each fix, whole, that would write a file that is read-only or out of bounds. The reason names the file. */
export async function skipForbiddenWrites(
  host: Host,
  bounds: Bounds,
  prepared: readonly PreparedFix[],
): Promise<PreparedFix[]> {
  const moved = new Set(prepared.flatMap(movedBy));
  const reasons = await refusalsAmong(host, bounds, prepared.flatMap(writtenBy), moved);
  return prepared.flatMap((fix): PreparedFix | PreparedFix[] => {
    const [reason] = writtenBy(fix).flatMap((file) => reasons.get(file) ?? []);
    if (reason === undefined) return fix;
    return fix.kind === 'edit' ? skipAll(fix, reason) : skip(fix.marker, reason);
  });
}

/** The reason for each of the files that must not be written. */
export async function refusalsAmong(
  host: Host,
  bounds: Bounds,
  files: readonly Resource[],
  moved?: ReadonlySet<Resource>,
): Promise<Map<Resource, string>> {
  const access = new WriteAccess(host, bounds);
  const reasons = new Map<Resource, string>();
  await forEachParallel(new Set(files), PARALLEL_FILES, async (file) => {
    const refusal = await (moved?.has(file) ? access.refusalToMove(file) : access.refusalToEdit(file));
    if (refusal) reasons.set(file, access.sentenceFor(file, refusal));
  });
  return reasons;
}

/** A step does not say which files it changes, so assume its problem's file. */
function writtenBy(fix: PreparedFix): Resource[] {
  if (fix.kind === 'edit') return [...fix.edits.map(({ resource }) => resource), ...movedBy(fix)];
  return fix.kind === 'step' ? [fix.marker.resource] : [];
}

function movedBy(fix: PreparedFix): Resource[] {
  return fix.kind === 'edit' ? (fix.operations ?? []).flatMap(filesOfOperation) : [];
}
