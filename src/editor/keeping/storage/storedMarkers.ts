import * as vscode from 'vscode';
import {
  anchorOfRecord,
  markerOf,
  textsOf,
  type MarkerRecord,
  type StoredTexts,
} from '../../../core/keeping/storage/markerRecord';
import { anchorOfTeamPlace, type TeamRecord } from '../../../core/keeping/storage/teamFile';
import { Owner, type Marker } from '../../../core/model/markers/marker';
import { ALL_CELLS, fileOf } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { anchorAmong, excerptOf, type Anchor } from '../../../core/model/text/anchor';
import { contentRange, type Lines } from '../../../core/model/text/lines';
import type { TextArchive } from '../../../node/storage/textArchive';
import { CELL_SCHEME } from '../../host/notebooks';
import { literalResourceOf, type Resources } from '../../host/resources';

/** A marker read from storage. Its range refers to the file as it was when the marker was stored. */
export interface StoredMarker {
  readonly marker: Marker;
  readonly anchor: Anchor | undefined;
}

export async function textsFor(
  records: Iterable<MarkerRecord | undefined>,
  archive: TextArchive,
): Promise<StoredTexts> {
  const texts = new Map<string | undefined, Lines | undefined>();
  for (const record of records)
    for (const hash of record ? textsOf(record) : []) if (!texts.has(hash)) texts.set(hash, await archive.read(hash));
  return texts;
}

export function fromJournal(record: MarkerRecord, folder: Resource | undefined, texts: StoredTexts): StoredMarker {
  const marker = {
    ...markerOf(record, folder, texts),
    ...(isOnCellUri(record) && { resource: cellsAt(record.resource, folder) }),
  };
  const anchor = anchorOfRecord(record, texts) ?? anchorOfRecord(record.saved, texts) ?? anchorOfExcerpt(marker);
  return { marker, anchor };
}

export function fromTeamFile(record: TeamRecord, folder: Resource, resources: Resources): StoredMarker {
  const { id, type, attributes, path, place } = record;
  const anchor = place && anchorOfTeamPlace(place);
  const resource =
    resources.of(vscode.Uri.joinPath(resources.uriOf(folder), fileOf(path))) + path.slice(fileOf(path).length);
  const details = { isShared: true, ...(place && { wholeLine: !place.span, excerpt: excerptOf(place.text) }) };
  const createdAt = Date.parse(record.createdAt);
  const range = anchor?.range;
  return {
    marker: { id, owner: Owner.user, type, resource, range, attributes, details, createdAt, unplaced: false },
    anchor,
  };
}

/** Version 0.1 stored a cell by its URI, which names another cell after a restart. Re-anchoring finds the right one. */
export function isOnCellUri({ resource }: MarkerRecord): boolean {
  return resource.startsWith(`${CELL_SCHEME}:`);
}

/** A cell's URI has its notebook's path, but not its scheme, which is taken from the folder. */
function cellsAt(cellUri: string, folder: Resource | undefined): Resource {
  const { path } = vscode.Uri.parse(cellUri);
  return literalResourceOf(vscode.Uri.parse(folder ?? 'file:///').with({ path })) + ALL_CELLS;
}

/** If the old text is lost, the marker's own line may still find it. */
function anchorOfExcerpt({ range, details }: Marker): Anchor | undefined {
  // The excerpt has lost its indentation, so the columns no longer fit.
  return range && details?.excerpt
    ? anchorAmong([details.excerpt], range.startLine, contentRange(range.startLine, details.excerpt))
    : undefined;
}
