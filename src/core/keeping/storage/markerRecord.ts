import { Owner, type Attributes, type Details, type Marker } from '../../model/markers/marker';
import { wholeTextOf } from '../../model/markers/notebookCells';
import type { Resource } from '../../model/markers/resource';
import type { Anchor } from '../../model/text/anchor';
import type { Lines } from '../../model/text/lines';
import { rangeOf, type Range } from '../../model/text/range';
import { isAtOrUnder } from '../../paths';
import { isObject } from '../../unknownValues';
import type { LastSeen } from '../tracking/renameGuess';

/** An anchor as it is stored. */
interface PlaceRecord {
  readonly range?: RangeTuple | undefined;
  /** The hash of the stored text that `range` is a range of. */
  readonly text?: string | undefined;
  readonly saved?: PlaceRecord | undefined;
  readonly origin?: PlaceRecord | undefined;
}

/** A marker as it is stored. */
export interface MarkerRecord extends PlaceRecord {
  readonly id: string;
  readonly type: string;
  /** A whole URI, or `.` and the rest of one that starts with the folder's. */
  readonly resource: string;
  readonly attributes: Attributes;
  readonly details?: Omit<Details, 'formerFiles'> | undefined;
  readonly createdAt: number;
  readonly unplaced?: true | undefined;
  readonly seen?: LastSeen | undefined;
  readonly formerFiles?: readonly (PlaceRecord & { readonly file: string; readonly isOwn: boolean })[] | undefined;
}

type RangeTuple = readonly [startLine: number, startColumn: number, endLine: number, endColumn: number];

/** One line of a journal. */
export type JournalEntry = { readonly put: MarkerRecord } | { readonly delete: string };

/** The stored texts that could be read, by their hashes. */
export type StoredTexts = ReadonlyMap<string | undefined, Lines | undefined>;

export function recordOf(
  marker: Marker,
  folder: Resource | undefined,
  anchor: Anchor | undefined,
  hashOf: (lines: Lines) => string,
): MarkerRecord {
  const { id, type, attributes, createdAt, range } = marker;
  const { formerFiles, ...details } = marker.details ?? {};
  const nameOf = (resource: Resource): string =>
    folder !== undefined && isAtOrUnder(resource, folder) ? `.${resource.slice(folder.length)}` : resource;
  const placeOf = (one: Anchor | undefined): PlaceRecord | undefined =>
    one && {
      range: tupleOf(one.range),
      text: hashOf(one.lines),
      saved: placeOf(one.saved),
      origin: placeOf(one.origin),
    };
  return {
    id,
    type,
    // An anchored range refers to the stored text, which for a notebook is all its cells.
    resource: nameOf(anchor ? wholeTextOf(marker.resource) : marker.resource),
    range: range && tupleOf(range),
    ...placeOf(anchor),
    attributes,
    details: marker.details && details,
    createdAt,
    unplaced: marker.unplaced || undefined,
    formerFiles: formerFiles?.map((former) => ({
      file: nameOf(former.file),
      isOwn: former.isOwn,
      ...placeOf(former.anchor),
    })),
  };
}

export function markerOf(record: MarkerRecord, folder: Resource | undefined, texts?: StoredTexts): Marker {
  const { id, type, attributes, createdAt } = record;
  const resourceOf = (name: string): Resource => (name.startsWith('.') ? (folder ?? '') + name.slice(1) : name);
  const formerFiles = record.formerFiles?.map((former) => ({
    file: resourceOf(former.file),
    isOwn: former.isOwn,
    anchor: anchorOfRecord(former, texts),
  }));
  return {
    id,
    owner: Owner.user,
    type,
    resource: resourceOf(record.resource),
    range: record.range && rangeOf(...record.range),
    attributes,
    details: formerFiles ? { ...record.details, formerFiles } : record.details,
    createdAt,
    unplaced: !!record.unplaced,
  };
}

/** Undefined if the stored text is lost. */
export function anchorOfRecord(place: PlaceRecord | undefined, texts: StoredTexts | undefined): Anchor | undefined {
  const lines = texts?.get(place?.text);
  if (!place?.range || !lines) return undefined;
  const [saved, origin] = [place.saved, place.origin].map((other) => anchorOfRecord(other, texts));
  return { lines, range: rangeOf(...place.range), saved, origin };
}

/** The hashes of the stored texts that a record needs. */
export function textsOf({ text, saved, origin, formerFiles = [] }: Partial<MarkerRecord>): string[] {
  return [
    ...(text === undefined ? [] : [text]),
    ...[saved, origin, ...formerFiles].flatMap((one) => (one ? textsOf(one) : [])),
  ];
}

/** Uses no schema, for speed: startup may read a million entries. */
export function isJournalEntry(value: unknown): value is JournalEntry {
  if (!isObject(value)) return false;
  if (!isObject(value.put)) return typeof value.delete === 'string';
  const { id, type, resource, attributes, details, createdAt, seen, formerFiles } = value.put;
  return (
    typeof id === 'string' &&
    typeof type === 'string' &&
    isResourceName(resource) &&
    typeof createdAt === 'number' &&
    isPlace(value.put) &&
    (details === undefined || (isObject(details) && ['string', 'undefined'].includes(typeof details.excerpt))) &&
    (seen === undefined || (isObject(seen) && typeof seen.identity === 'string' && typeof seen.at === 'number')) &&
    (formerFiles === undefined || (Array.isArray(formerFiles) && formerFiles.every(isFormerFile))) &&
    isObject(attributes) &&
    Object.values(attributes).every((attribute) => ['string', 'number', 'boolean'].includes(typeof attribute))
  );
}

function tupleOf({ startLine, startColumn, endLine, endColumn }: Range): RangeTuple {
  return [startLine, startColumn, endLine, endColumn];
}

function isPlace(value: unknown): boolean {
  if (!isObject(value)) return false;
  const { range, text, saved, origin } = value;
  return (
    (range === undefined || isRangeTuple(range)) &&
    (text === undefined || (typeof text === 'string' && /^[\da-f]+$/.test(text))) &&
    (saved === undefined || isPlace(saved)) &&
    (origin === undefined || isPlace(origin))
  );
}

function isFormerFile(value: unknown): boolean {
  return isObject(value) && isResourceName(value.file) && typeof value.isOwn === 'boolean' && isPlace(value);
}

function isResourceName(value: unknown): boolean {
  return typeof value === 'string' && /^(\.|[a-z][\w+.-]*:)/i.test(value);
}

function isRangeTuple(value: unknown): boolean {
  return Array.isArray(value) && value.length === 4 && value.every(isCoordinate);
}

function isCoordinate(value: unknown): boolean {
  return typeof value === 'number' && value >= 0 && (value | 0) === value;
}
