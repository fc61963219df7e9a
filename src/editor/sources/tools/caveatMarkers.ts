import { groupBy } from '../../../core/collections';
import type { JsonPath } from '../../../core/declarations/contribution';
import { Owner, type Severity } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import type { Range } from '../../../core/model/text/range';
import type { Caveat } from '../../../core/sources/tools/caveats';
import { markErrors } from '../../config/errorMarkers';
import type { Workbench } from '../../config/workbench';

/** A caveat at the place that it is about. */
export interface PlacedCaveat extends Pick<Caveat, 'message'> {
  readonly severity: Severity;
  readonly resource: Resource;
  readonly range?: Range | undefined;
}

/** Replaces the problems about one check or report itself. No suppression or baseline hides them. */
export function showNotices(workbench: Workbench, subject: string, notices: readonly PlacedCaveat[]): void {
  const byResource = groupBy(notices, ({ resource }) => resource);
  markErrors(workbench, Owner.notice + subject, byResource);
}

/** Where a folder's markers.json has a declaration. Without such a file, the folder stands for it. */
export function placeInConfig(
  { configuration }: Workbench,
  folder: Resource,
  path: JsonPath,
): Pick<PlacedCaveat, 'resource' | 'range'> {
  const source = configuration.sourceOf(folder);
  return { resource: source?.resource ?? folder, range: source?.file.place({ path, message: '' }).range };
}
