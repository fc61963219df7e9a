import type { Anchor } from '../text/anchor';
import type { Range, TextEdit } from '../text/range';
import { cellOf } from './notebookCells';
import type { Resource } from './resource';

export type AttributeValue = string | number | boolean;
export type Attributes = Readonly<Record<string, AttributeValue>>;

/** Worst first. */
export const SEVERITIES = ['error', 'warning', 'info', 'hint'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** Most urgent first. */
export const PRIORITIES = ['high', 'normal', 'low'] as const;
export type Priority = (typeof PRIORITIES)[number];

/** Whether a fix keeps what the code does, as its tool says. */
export type Safety = 'safe' | 'unsafe';

/** Owners that more than one feature knows. A producer with several sources names its own, such as `report:…`. */
export const Owner = {
  /** Made by hand or through the API. Only these are stored, and only these become unplaced. */
  user: 'user',
  /** Another extension's live diagnostics. */
  diagnostics: 'diagnostics',
  /** Another extension's diagnostics from Check Files, kept until the next check. */
  checked: 'checked',
  /** Found in a file's text by a scan. */
  scan: 'scan',
  /** Mistakes in a configuration file. */
  config: 'config',
  /** A prefix for the name of a check or report. These markers say why its findings may be incomplete. */
  notice: 'config:notice:',
  /** A prefix for the subject of a `FolderNote`. These markers are unlisted. */
  note: 'note:',
} as const;

export interface RelatedLocation {
  readonly resource: Resource;
  readonly range?: Range;
  readonly message: string;
}

/** A path through the code. Its steps are the related locations from `start` up to `end`. */
export interface Flow {
  readonly title: string;
  readonly start: number;
  readonly end: number;
}

/** A tool's description of a rule, shared by all the rule's findings. Untrusted text. */
export interface RuleText {
  /** One line of plain text. */
  readonly summary?: string;
  /** `description` and `help` may be Markdown. Each is absent if it would repeat the field before it. */
  readonly description?: string;
  readonly help?: string;
}

/** The fields by which baselines and suppressions identify a problem. */
export interface ProblemIdentity {
  readonly source: string;
  readonly code?: string | undefined;
  readonly message: string;
}

/** A file that a user's marker was in before a rename, and the marker's place there. */
export interface FormerFile {
  readonly file: Resource;
  readonly anchor: Anchor | undefined;
  /** This is the marker's real file, which it left only because of a guessed rename. */
  readonly isOwn: boolean;
}

/** What a marker carries besides its attributes. */
export interface Details {
  readonly related?: readonly RelatedLocation[];
  /** In order. Their steps come after the other related locations. */
  readonly flows?: readonly Flow[];
  readonly rule?: RuleText;
  /** The text of its line when it was last placed. User markers only. */
  readonly excerpt?: string;
  /** The marker covers its whole line, not exact columns. */
  readonly wholeLine?: boolean;
  /** The marker is stored in the team file, not the user's journal. */
  readonly isShared?: boolean;
  /** The latest is last. */
  readonly formerFiles?: readonly FormerFile[];
  /** What an earlier version called this finding. Baselines and suppressions written then still match it. */
  readonly formerly?: ProblemIdentity;
  /** No file was found for this finding, so it is listed on its report or its tool's configuration. */
  readonly isUnresolved?: true;
  /** When a check found the problem. It may be out of date. */
  readonly foundAt?: number;
  /** The tag that found a task, which may not be the one that it is listed under. */
  readonly tag?: string;
  /** The length of the tag in a task's text, if it differs from the tag's own. */
  readonly tagLength?: number | undefined;
  /** Views omit the marker, such as a task that exists only to colour its tag. */
  readonly isUnlisted?: boolean | undefined;
}

/** A marker as its producer describes it. The store adds the id, owner and resource. */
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
  /**
   * The attributes of its duplicates: for a live diagnostic the findings that it hides, and for a finding the
   * diagnostic.
   */
  readonly twins?: readonly Attributes[] | undefined;
  readonly isBaselined?: boolean | undefined;
  /** The producer's attributes, if a participant has rewritten or dropped the marker. */
  readonly original?: Attributes | undefined;
  /** A participant has dropped the marker. It stays in the store so that it can return. */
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
    twins: from.twins,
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
export function attributeOf(marker: MarkerDraft | Marker, name: string): AttributeValue | undefined {
  const attributes = name === 'cell' && 'resource' in marker ? publicAttributesOf(marker) : marker.attributes;
  const value: unknown = attributes[name];
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? value : undefined;
}

/** The attributes plus `cell`, which is derived from the resource. */
export function publicAttributesOf({ attributes, resource }: Marker): Attributes {
  const cell = cellOf(resource);
  return cell === undefined ? attributes : { ...attributes, cell };
}

export function attributeText(marker: MarkerDraft, name: string): string | undefined {
  return attributeOf(marker, name)?.toString();
}

/** Its message or, for a bookmark without a label, the text of its line. */
export function descriptionOf(marker: MarkerDraft): string {
  return attributeText(marker, 'message') || (marker.details?.excerpt ?? '');
}

/** Whether the marker appears in views, counts and the API. */
export function isListable({ isDropped, details }: Marker): boolean {
  return !isDropped && !details?.isUnlisted;
}

export function isUserEditable(marker: Marker): boolean {
  return marker.owner === Owner.user && marker.attributes.userEditable !== false;
}

/** Whether it stands for another extension's diagnostic. */
export function isMirrored({ owner }: Marker): boolean {
  return owner === Owner.diagnostics || owner === Owner.checked;
}

export function isCheckNotice({ owner }: Marker): boolean {
  return owner.startsWith(Owner.notice);
}

const REPORT_OWNER = 'report:';

/** The owner of the findings of one report or check. */
export function reportOwner(name: string): string {
  return REPORT_OWNER + name;
}

export function isReported({ owner }: Marker): boolean {
  return owner.startsWith(REPORT_OWNER);
}

export interface Fix {
  readonly label: string;
  /** Their text has `\n` between its lines, whatever the file has. */
  readonly edits: readonly TextEdit[];
}

/** What a scan found in a text. */
export interface Finding extends MarkerDraft {
  /** Present only if the scan was asked for fixes. */
  readonly fixes?: readonly Fix[];
  /** In a notebook: the cell that its ranges count in, from 1. */
  readonly cell?: number;
}

/** Markers on the whole file come first. */
export function positionOf({ range }: Marker): number {
  return range ? range.startLine * 2 ** 26 + range.startColumn : -1;
}

export function comparePositions(a: Marker, b: Marker): number {
  return positionOf(a) - positionOf(b);
}
