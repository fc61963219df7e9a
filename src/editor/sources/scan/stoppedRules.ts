import { groupBy } from '../../../core/collections';
import type { MarkerDraft } from '../../../core/markers/marker';
import type { Resource } from '../../../core/markers/resource';
import type { Workbench } from '../../config/workbench';
import type { FolderScan } from './folderScan';

const OWNER = 'scan:stopped';

/** Puts an error at the pattern of each rule that had to be stopped. */
export function markStoppedRules(workbench: Workbench, folderScans: Iterable<FolderScan>): void {
  const { store } = workbench;
  const errors = [...folderScans].flatMap(({ folder, scanner }) =>
    [...scanner.stopped].map(([index, message]) => errorAt(workbench, folder, index, message)),
  );
  const byResource = groupBy(errors, ({ resource }) => resource);
  for (const resource of new Set([...store.resourcesOf(OWNER), ...byResource.keys()])) {
    store.replace(OWNER, resource, byResource.get(resource) ?? []);
  }
}

function errorAt(
  { configuration }: Workbench,
  folder: Resource,
  index: number,
  message: string,
): MarkerDraft & { resource: Resource } {
  const draft = { type: 'problem', attributes: { message, severity: 'error', source: 'markers' } };
  const rule = configuration.registry.rules.get(folder)?.[index];
  const source = configuration.sourceOf(folder);
  // A rule that another extension gave has no place in a file.
  if (!rule || rule.source !== source?.contribution) return { ...draft, resource: folder };
  const { range } = source.file.place({ path: [...rule.path, 'pattern'], message });
  return { ...draft, range, resource: source.resource };
}
