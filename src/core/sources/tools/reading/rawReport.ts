import type { ProblemIdentity, RuleText, Safety, Severity } from '../../../model/markers/marker';

// A report in the tool's own terms: paths from its machine, and columns as it counts them.

export interface Reader<Document> {
  readonly format: string;
  recognises(document: Document): boolean;
  read(document: Document): ReaderResult;
}

export interface ReaderResult {
  readonly findings: readonly RawFinding[];
  readonly artifacts?: readonly Artifact[];
  /** The endings of all checked files, if the report lists the clean ones too. */
  readonly checkedEndings?: readonly string[] | undefined;
  /** How the run broke, in the tool's words, where its findings do not explain that. */
  readonly failures?: readonly string[];
}

export interface RawReport extends ReaderResult {
  readonly format: string;
  /** Lines that look like findings and were not read. */
  readonly unread?: readonly string[];
  /** The output's lines outside JSON and XML reports. */
  readonly lines?: readonly string[];
}

export interface RawFinding {
  readonly message: string;
  readonly severity: Severity;
  readonly source: string;
  readonly code?: string | undefined;
  readonly helpUrl?: string | undefined;
  readonly rule?: RuleText | undefined;
  readonly tags?: readonly string[];
  /** From 0 to 10. */
  readonly securitySeverity?: number | undefined;
  readonly place: RawPlace;
  /** Tried in order before `place`, such as the frames of a stack trace. */
  readonly betterPlaces?: readonly RawPlace[];
  readonly related?: readonly RawNote[];
  readonly flows?: readonly RawFlow[];
  readonly fixes?: readonly RawFix[];
  /** Of a report's findings with the same identity, only the first is kept. */
  readonly identity?: string;
  /** The source, code and message that an earlier version gave the finding, if they differ. */
  readonly formerly?: ProblemIdentity | undefined;
  /** The tool gave no severity, so even this warning may be why it failed. */
  readonly hasNoLevel?: boolean;
}

export interface RawPath {
  readonly written: string;
  /** What to look for, if that differs from what was written. */
  readonly meant?: string | undefined;
  /** Folders on the tool's machine that it may be relative to. */
  readonly bases?: readonly string[] | undefined;
  /** Folders to search for the file, at any depth. */
  readonly search?: FolderSearch | undefined;
}

export interface FolderSearch {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
}

export interface RawPlace {
  readonly file?: RawPath | undefined;
  /** The notebook's cell, from 1, in which the lines count. */
  readonly cell?: number | undefined;
  /** As written, even if that is 0. */
  readonly line?: number | undefined;
  readonly span?: RawSpan | undefined;
  /** What the report says is there. */
  readonly quotes?: readonly { readonly span: RawSpan; readonly text: string }[];
}

export interface RawNote extends RawPlace {
  readonly message: string;
}

export interface RawFlow {
  readonly title: string;
  readonly steps: readonly RawNote[];
}

export interface RawFix {
  readonly label: string;
  /** Set if the tool's own fixer applies it. It may then have no edits. */
  readonly safety?: Safety | undefined;
  readonly edits: readonly (RawPlace & { readonly text: string | undefined })[];
}

/** What a report knows about the content of a file. */
export interface Artifact {
  readonly file: RawPath;
  readonly text?: string | undefined;
  /** Hexadecimal digests by algorithm, such as `sha-256`. */
  readonly hashes?: Readonly<Record<string, unknown>>;
}

/** `tabs` expands tabs to multiples of 8, and `display` also counts wide characters twice. */
export type ColumnUnit = 'utf16' | 'codePoints' | 'bytes' | 'tabs' | 'display';

export type RawSpan = LineColumnSpan | OffsetSpan;

/** Lines and columns count from 1, and the end is exclusive. A column below 1 counts as absent. */
export interface LineColumnSpan {
  readonly unit: ColumnUnit;
  readonly line: number;
  readonly column?: number | undefined;
  readonly endLine?: number | undefined;
  /** `Infinity` for the end of the line. */
  readonly endColumn?: number | undefined;
  /** The tool counts a byte-order mark as part of the first line. */
  readonly countsMark?: boolean;
}

/** Offsets count from 0. Only bytes include the byte-order mark. */
export interface OffsetSpan {
  readonly unit: 'utf16' | 'codePoints' | 'bytes';
  readonly start: number;
  readonly end: number | undefined;
}

/** The place that most formats give: a path and a line, either of which may be missing. */
export function placeAt(
  path: string | RawPath | undefined,
  line: number | undefined,
  columns: Partial<Omit<LineColumnSpan, 'line'>> = {},
): RawPlace {
  const file = typeof path === 'string' ? { written: path } : path;
  return {
    file: file?.written ? file : undefined,
    line,
    span: line !== undefined && line > 0 ? { unit: 'utf16', line, ...columns } : undefined,
  };
}
