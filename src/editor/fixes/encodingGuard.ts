import { groupBy } from '../../core/collections';
import { forEachParallel } from '../../core/concurrency';
import type { Resource } from '../../core/model/markers/resource';
import type { LosslessDecoding } from '../../node/content/editSafety';
import type { Workbench } from '../config/workbench';
import { hazardsIn, type HazardTest, type Reopenings } from '../host/reopenWithEncoding';
import { skipAll, TOO_MANY_REOPENED, type EditFix, type PreparedFix } from './resolution';

/** VS Code keeps only the last 50 documents that extensions open, and forgets the encodings of the others. */
const MAX_REOPENED = 40;
const PARALLEL_FILES = 32;

/** Skips the fixes that would damage a file, unless reopening the file in another encoding makes them safe. */
export async function guardEncodings(
  workbench: Workbench,
  prepared: readonly PreparedFix[],
): Promise<{ screened: PreparedFix[]; reopenings: Reopenings }> {
  const files = new Set(prepared.flatMap((fix) => (fix.kind === 'edit' ? fix.edits.map((edit) => edit.resource) : [])));
  const hazardTests = new Map<Resource, HazardTest>();
  await forEachParallel(
    files,
    PARALLEL_FILES,
    async (file) => void hazardTests.set(file, await hazardsIn(workbench, file)),
  );

  const reopenings = new Map<Resource, LosslessDecoding>();
  const screen = (fix: EditFix): PreparedFix[] => {
    const added = new Map<Resource, LosslessDecoding>();
    for (const [file, edits] of groupBy(fix.edits, ({ resource }) => resource)) {
      const hazard = hazardTests.get(file)?.(edits);
      if (!hazard) continue;
      if (!hazard.remedy) return skipAll(fix, hazard.reason);
      if (!reopenings.has(file)) added.set(file, hazard.remedy);
    }
    if (reopenings.size + added.size > MAX_REOPENED) return skipAll(fix, TOO_MANY_REOPENED);
    for (const [file, reading] of added) reopenings.set(file, reading);
    return [fix];
  };
  return { screened: prepared.flatMap((fix) => (fix.kind === 'edit' ? screen(fix) : fix)), reopenings };
}
