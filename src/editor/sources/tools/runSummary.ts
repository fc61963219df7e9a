import { summaryOfRuns, type Run } from '../../../core/sources/tools/run';
import { describeHidden, hiddenCountsOf } from '../../../core/views/suppression';
import type { Workbench } from '../../config/workbench';
import type { CheckResults } from './checkResults';

/** What some listed runs have found, and how much of it shows. */
export async function summaryOfListed(
  workbench: Workbench,
  results: CheckResults,
  runs: readonly Run[],
): Promise<string> {
  const { store, configuration, activity } = workbench;
  const checks = results.checks.filter((check) => runs.some((run) => run.check === check && run.report));
  // The baseline hides its problems a moment after they come.
  await activity.whenQuiet();
  const markers = [...new Set(checks.map((check) => results.ownerOf(check)))].flatMap((owner) =>
    store.resourcesOf(owner).flatMap((resource) => store.at(resource).filter((marker) => marker.owner === owner)),
  );
  const hidden = hiddenCountsOf(markers, configuration.registry);
  return summaryOfRuns(runs, { count: hidden.baselined + hidden.suppressed, by: describeHidden(hidden) });
}
