import type { Resource } from '../../../core/markers/resource';
import { patternPlaceAt } from '../../../core/scan/plan';
import { TASK_SETTINGS_ORIGIN } from '../../../core/tasks/settingsFile';
import { takingTurns } from '../../../core/turns';
import { errorInSettings, replaceErrors, type PlacedError } from '../../config/settingErrors';
import type { Workbench } from '../../config/workbench';
import type { FolderScan } from './folderScan';

const OWNER = 'scan:stopped';

const inTurn = takingTurns();

/** Puts an error at each rule or task pattern that had to be stopped. */
export function markStoppedRules(workbench: Workbench, folderScans: Iterable<FolderScan>): void {
  const errors = [...folderScans].flatMap(({ folder, scanner }) =>
    [...scanner.stopped].map(([index, message]) => errorAt(workbench, folder, index, message)),
  );
  workbench.activity.run(inTurn(async () => replaceErrors(workbench, OWNER, await Promise.all(errors))));
}

async function errorAt(workbench: Workbench, folder: Resource, index: number, message: string): Promise<PlacedError> {
  const { configuration } = workbench;
  const place = patternPlaceAt(configuration.registry, folder, index);
  if (place?.source.origin === TASK_SETTINGS_ORIGIN)
    return errorInSettings(workbench, folder, { path: place.path, message });
  const source = configuration.sourceOf(folder);
  // A rule that another extension gave has no place in a file.
  if (!place || place.source !== source?.contribution) return { resource: folder, message };
  return { resource: source.resource, ...source.file.place({ path: place.path, message }) };
}
