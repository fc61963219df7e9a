import { groupBy } from '../collections';
import { cellResource, isNotebookPath } from '../markers/cells';
import type { Finding } from '../markers/finding';
import { Owner } from '../markers/marker';
import type { Resource } from '../markers/resource';
import type { MarkerStore } from '../markers/store';

/** Replaces the scan's markers in a file. A notebook's markers go on its cells. */
export function placeFindings(store: MarkerStore, file: Resource, findings: readonly Finding[]): void {
  if (!isNotebookPath(file)) {
    store.replace(Owner.scan, file, findings);
    return;
  }
  const byCell = groupBy(findings, ({ cell }) => (cell === undefined ? file : cellResource(file, cell)));
  const marked = store
    .find({ resource: file })
    .flatMap(({ owner, resource }) => (owner === Owner.scan ? resource : []));
  for (const resource of new Set([...marked, ...byCell.keys()]))
    store.replace(Owner.scan, resource, byCell.get(resource) ?? []);
}
