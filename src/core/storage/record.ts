import { wholeOf } from '../markers/cells';
import { Owner, type Attributes, type Details, type Marker } from '../markers/marker';
import { isAtOrUnder, type Resource } from '../markers/resource';
import { rangeOf, type Range } from '../text/range';
import type { Sighting } from '../tracking/successor';
import { isObject } from '../unknowns';

/** A marker as it is stored. */
export interface MarkerRecord {
  readonly id: string;
  readonly type: string;
  /** A whole URI, or `.` and the rest of one that starts with the folder's. */
  readonly resource: string;
  readonly range?: RangeTuple | undefined;
  /** The hash of the stored text that `range` is a range of. */
  readonly text?: string | undefined;
  /** Its place before the unsaved edits that `text` holds. */
  readonly saved?: { readonly range: RangeTuple; readonly text: string } | undefined;
  readonly attributes: Attributes;
  readonly details?: Details | undefined;
  readonly createdAt: number;
  readonly unplaced?: true | undefined;
  readonly seen?: Sighting | undefined;
}

export type RangeTuple = readonly [startLine: number, startColumn: number, endLine: number, endColumn: number];

/** One line of a journal. */
export type JournalEntry = { readonly put: MarkerRecord } | { readonly delete: string };

/** An anchor with the hash of its text. */
export interface StoredPlace {
  readonly range: Range;
  readonly text: string;
  readonly saved?: StoredPlace | undefined;
}

export function recordOf(marker: Marker, folder: Resource | undefined, place?: StoredPlace): MarkerRecord {
  const { id, type, attributes, details, createdAt } = marker;
  const range = place?.range ?? marker.range;
  // Its range counts in the text that is stored with it.
  const resource = place ? wholeOf(marker.resource) : marker.resource;
  const isInside = folder !== undefined && isAtOrUnder(resource, folder);
  return {
    id,
    type,
    resource: isInside ? `.${resource.slice(folder.length)}` : resource,
    range: range && tupleOf(range),
    text: place?.text,
    saved: place?.saved && { range: tupleOf(place.saved.range), text: place.saved.text },
    attributes,
    details,
    createdAt,
    unplaced: marker.unplaced || undefined,
  };
}

export function markerOf(record: MarkerRecord, folder: Resource | undefined): Marker {
  const { id, type, attributes, details, createdAt } = record;
  const resource = record.resource.startsWith('.') ? (folder ?? '') + record.resource.slice(1) : record.resource;
  const range = record.range && rangeOf(...record.range);
  return { id, owner: Owner.user, type, resource, range, attributes, details, createdAt, unplaced: !!record.unplaced };
}

/** The hashes of the stored texts that a record needs. */
export function textsOf({ text, saved }: MarkerRecord): string[] {
  return [text, saved?.text].filter((hash) => hash !== undefined);
}

/** Checked by hand, not by a schema, because a start may read a million of them. */
export function isJournalEntry(value: unknown): value is JournalEntry {
  if (!isObject(value)) return false;
  if (!isObject(value.put)) return typeof value.delete === 'string';
  const { id, type, resource, range, text, saved, attributes, details, createdAt, seen } = value.put;
  return (
    typeof id === 'string' &&
    typeof type === 'string' &&
    typeof resource === 'string' &&
    /^(\.|[a-z][\w+.-]*:)/i.test(resource) &&
    typeof createdAt === 'number' &&
    (range === undefined || isRangeTuple(range)) &&
    (text === undefined || isHash(text)) &&
    (saved === undefined || (isObject(saved) && isRangeTuple(saved.range) && isHash(saved.text))) &&
    (details === undefined || (isObject(details) && ['string', 'undefined'].includes(typeof details.excerpt))) &&
    (seen === undefined || (isObject(seen) && typeof seen.identity === 'string' && typeof seen.at === 'number')) &&
    isObject(attributes) &&
    Object.values(attributes).every((attribute) => ['string', 'number', 'boolean'].includes(typeof attribute))
  );
}

function tupleOf({ startLine, startColumn, endLine, endColumn }: Range): RangeTuple {
  return [startLine, startColumn, endLine, endColumn];
}

function isRangeTuple(value: unknown): boolean {
  return Array.isArray(value) && value.length === 4 && value.every(isCoordinate);
}

function isHash(value: unknown): boolean {
  return typeof value === 'string' && /^[\da-f]+$/.test(value);
}

function isCoordinate(value: unknown): boolean {
  return typeof value === 'number' && value >= 0 && (value | 0) === value;
}
