import { groupBy } from '../../collections';
import { Owner, type Finding } from '../../model/markers/marker';
import { cellResource, isNotebookPath } from '../../model/markers/notebookCells';
import type { Resource } from '../../model/markers/resource';
import type { MarkerStore } from '../../model/markers/store';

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
