import type { Range } from '../text/range';
import type { Resource } from './resource';

export type AttributeValue = string | number | boolean;
export type Attributes = Readonly<Record<string, AttributeValue>>;

/** Worst first. */
export const SEVERITIES = ['error', 'warning', 'info', 'hint'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** Most urgent first. */
export const PRIORITIES = ['high', 'normal', 'low'] as const;
export type Priority = (typeof PRIORITIES)[number];

/** Owners that more than one feature knows. A producer with several sources names its own, such as `report:…`. */
export const Owner = {
  /** Made by hand or through the API. Only these are stored, and only these become unplaced. */
  user: 'user',
  /** Another extension's live diagnostics. */
  diagnostics: 'diagnostics',
  /** Such diagnostics from a check of closed files, kept until the next. */
  checked: 'checked',
  /** Found in a file's text by a scan. */
  scan: 'scan',
  /** Mistakes in a configuration file. */
  config: 'config',
} as const;

export interface RelatedLocation {
  readonly resource: Resource;
  readonly range?: Range;
  readonly message: string;
}

/** What a marker carries besides its attributes. */
export interface Details {
  readonly related?: readonly RelatedLocation[];
  /** The text of its line when it was last placed. User markers only. */
  readonly excerpt?: string;
  /** It belongs to its line's text, not to exact columns. */
  readonly wholeLine?: boolean;
  /** It is stored in the team's file, not the user's own. */
  readonly isShared?: boolean;
}

/** What a producer says; the store adds the identity. */
export interface MarkerDraft {
  readonly type: string;
  readonly range?: Range | undefined;
  readonly attributes: Attributes;
  readonly details?: Details | undefined;
}

/** Immutable: a change makes a new object with the same id. */
export interface Marker extends MarkerDraft {
  readonly id: string;
  readonly owner: string;
  readonly resource: Resource;
  readonly createdAt: number;
  /** Its text or file is gone for now. `range` is where it last was. */
  readonly unplaced: boolean;
  /** The source element that it is in, such as "Cart.total", while that is known. Never stored. */
  readonly element?: string | undefined;
  /** Another marker says the same, so this one is not shown. */
  readonly isRepeat?: boolean | undefined;
  /** The baseline knows it. */
  readonly isBaselined?: boolean | undefined;
  /** What its producer said, if a participant has rewritten or dropped that. */
  readonly original?: Attributes | undefined;
  /** A participant has dropped it. It is kept only so that it can return. */
  readonly isDropped?: boolean | undefined;
}

/** Every marker is built here, so that all have one shape and the engine keeps them small and fast. */
export function makeMarker(from: Marker): Marker {
  return {
    id: from.id,
    owner: from.owner,
    type: from.type,
    resource: from.resource,
    range: from.range,
    attributes: from.attributes,
    details: from.details,
    createdAt: from.createdAt,
    unplaced: from.unplaced,
    element: from.element,
    isRepeat: from.isRepeat,
    isBaselined: from.isBaselined,
    original: from.original,
    isDropped: from.isDropped,
  };
}

/** A marker as its producer gave it. */
export function asProduced<T extends MarkerDraft & Pick<Marker, 'original' | 'isDropped'>>(marker: T): T {
  return marker.original
    ? { ...marker, attributes: marker.original, original: undefined, isDropped: undefined }
    : marker;
}

export function severityOf({ attributes }: MarkerDraft): Severity | undefined {
  return SEVERITIES[severityRank(attributes)];
}

/** The index in `SEVERITIES`, or its length when there is no severity. */
export function severityRank({ severity }: Attributes): number {
  const rank = SEVERITIES.indexOf(severity as Severity);
  return rank < 0 ? SEVERITIES.length : rank;
}

export function priorityOf({ attributes }: MarkerDraft): Priority {
  return attributes.priority === 'high' || attributes.priority === 'low' ? attributes.priority : 'normal';
}

/** An attribute, whatever its name (`constructor` is a fine one). */
export function attributeOf({ attributes }: MarkerDraft, name: string): AttributeValue | undefined {
  const value: unknown = attributes[name];
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? value : undefined;
}

export function attributeText(marker: MarkerDraft, name: string): string | undefined {
  return attributeOf(marker, name)?.toString();
}

/** Its message or, for a bookmark without a label, the text of its line. */
export function descriptionOf(marker: MarkerDraft): string {
  return attributeText(marker, 'message') || (marker.details?.excerpt ?? '');
}

export function isUserEditable(marker: Marker): boolean {
  return marker.owner === Owner.user && marker.attributes.userEditable !== false;
}

/** Whether it stands for another extension's diagnostic. */
export function isMirrored({ owner }: Marker): boolean {
  return owner === Owner.diagnostics || owner === Owner.checked;
}

const REPORT_OWNER = 'report:';

/** The owner of the findings of one report or check. */
export function reportOwner(name: string): string {
  return REPORT_OWNER + name;
}

export function isReported({ owner }: Marker): boolean {
  return owner.startsWith(REPORT_OWNER);
}
