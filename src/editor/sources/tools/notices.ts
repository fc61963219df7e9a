import type { Caveat } from '../../../core/checks/caveats';
import type { JsonPath } from '../../../core/declarations/contribution';
import { Owner, type Severity } from '../../../core/markers/marker';
import type { Resource } from '../../../core/markers/resource';
import type { Range } from '../../../core/text/range';
import type { Workbench } from '../../config/workbench';

/** A caveat at the place that it is about. */
export interface Notice extends Omit<Caveat, 'severity'> {
  readonly severity: Severity;
  readonly resource: Resource;
  readonly range?: Range | undefined;
}

/** Makes these the problems that speak about one check or report. No suppression or baseline hides them. */
export function showNotices({ store }: Workbench, subject: string, notices: readonly Notice[]): void {
  const owner = `${Owner.config}:${subject}`;
  for (const resource of new Set([...store.resourcesOf(owner), ...notices.map((notice) => notice.resource)])) {
    const drafts = notices
      .filter((notice) => notice.resource === resource)
      .map(({ range, message, severity }) => ({
        type: 'problem',
        range,
        attributes: { message, severity, source: 'markers' },
      }));
    store.replace(owner, resource, drafts);
  }
}

/** Where a folder's markers.json has a declaration. Without such a file, the folder stands for it. */
export function placeInConfig(
  { configuration }: Workbench,
  folder: Resource,
  path: JsonPath,
): Pick<Notice, 'resource' | 'range'> {
  const source = configuration.sourceOf(folder);
  return { resource: source?.resource ?? folder, range: source?.file.place({ path, message: '' }).range };
}
