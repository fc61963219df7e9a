import type { Attributes, Flow, MarkerDraft, ProblemIdentity, RuleText, Safety } from '../../model/markers/marker';
import { cellResource } from '../../model/markers/notebookCells';
import type { Resource } from '../../model/markers/resource';
import type { Range, TextEdit } from '../../model/text/range';

// A report after reading and resolving: plain data, in the editor's terms. Paths are absolute, in the disk's spelling.

/** The format of all text that is no JSON or XML report. */
export const LOG_FORMAT = 'Compiler log';

/** The message of a related place for which the tool gave none. */
export const UNNAMED_PLACE = 'Related location';

export interface ImportedReport {
  /** Such as "SARIF" or "Checkstyle XML". */
  readonly format: string;
  /** Each file that has a finding, or that a fix changes. */
  readonly files: readonly ReportedFile[];
  /** Findings with no location or no matching file. Their attribute `location` has the place as it was written. */
  readonly unresolved: readonly ReportedFinding[];
  /** The endings of all the files that the tool has checked, if the report names the clean files too. */
  readonly checkedEndings?: readonly string[] | undefined;
  /** How many findings were left out, because Git ignores their files. */
  readonly ignoredCount?: number | undefined;
  readonly doubts?: Doubts | undefined;
}

/** Why a report's findings may be incomplete or garbled. */
export interface Doubts {
  /** How the run broke, in the tool's words, where its findings do not explain that. */
  readonly failures: readonly string[];
  /** How many lines look like findings and were not read. */
  readonly unreadCount: number;
  /** The first few of those lines. */
  readonly unread: readonly string[];
  readonly stops?: readonly Stop[];
  /** The charset that the report was read in, if its bytes are in another. The run still counts as complete. */
  readonly misreadAs?: string;
}

/** One reason why a tool has not checked everything. */
export interface Stop {
  /** Absent if the tool behind the check is unknown. */
  readonly tool: string | undefined;
  readonly reason: string;
  /** The files whose findings show the stop, relative to the workspace folder. */
  readonly files: readonly string[];
}

export interface ReportedFile {
  readonly path: string;
  /** Each cell of a notebook is a file of its own here. Cells count from 1. */
  readonly cell?: number | undefined;
  /** What the ranges refer to: the text that the tool saw, as far as that is known. Absent for what is not text. */
  readonly text: string | undefined;
  /** False if `text` may be newer than what the tool saw, which makes its fixes unsafe. */
  readonly isAsSeen: boolean;
  readonly findings: readonly ReportedFinding[];
}

export interface ReportedFinding {
  /** Absent for a finding on the whole file. */
  readonly range?: Range | undefined;
  readonly isUnresolved?: true;
  /**
   * `message`, `severity` and `source`; `code`, `helpUrl`, `tags` and `securitySeverity` if known; `path`, `line` and
   * `location` if unresolved.
   */
  readonly attributes: Attributes;
  /** Related locations, and the steps of code flows in order. */
  readonly related?: readonly ReportedPlace[] | undefined;
  readonly flows?: readonly Flow[] | undefined;
  readonly rule?: RuleText | undefined;
  /** Alternatives, the best first. */
  readonly fixes?: readonly ReportedFix[] | undefined;
  readonly formerly?: ProblemIdentity | undefined;
}

export interface ReportedPlace {
  /** Absent if no file matches; `message` then names the place as it was written. */
  readonly path: string | undefined;
  readonly range?: Range | undefined;
  readonly message: string;
}

export interface ReportedFix {
  readonly label: string;
  /** Set if the tool's own fixer applies it: by default, or only when asked. Any other fix is a suggestion. */
  readonly safety?: Safety | undefined;
  /** Empty if only the tool's fixer knows them, or if `refusal` says why the fix cannot be applied. */
  readonly edits: readonly (TextEdit & { readonly path: string })[];
  readonly refusal?: string | undefined;
}

/** A report that cannot be read. The message gives the cause and, where there is one, the line and column. */
export class ReportError extends Error {
  /** True if it is in no known format, as opposed to a damaged report or one that could not be opened. */
  readonly isUnknownFormat: boolean;

  constructor(
    message: string,
    readonly range?: Range,
    { isUnknownFormat = false } = {},
  ) {
    super(message);
    this.isUnknownFormat = isUnknownFormat;
  }
}

export function withDoubts(report: ImportedReport, more: Partial<Doubts>): ImportedReport {
  return { ...report, doubts: { failures: [], unreadCount: 0, unread: [], ...report.doubts, ...more } };
}

export function findingCountOf({ files, unresolved }: ImportedReport): number {
  return files.reduce((sum, { findings }) => sum + findings.length, unresolved.length);
}

/** The findings that have no file, flagged so that they can be listed under the report or the check. */
export function unresolvedOf({ unresolved }: Pick<ImportedReport, 'unresolved'>): ReportedFinding[] {
  return unresolved.map((finding) => ({ ...finding, isUnresolved: true }));
}

export function resourceOfReported(
  { path, cell }: Pick<ReportedFile, 'path' | 'cell'>,
  resourceOf: (path: string) => Resource,
): Resource {
  return cell === undefined ? resourceOf(path) : cellResource(resourceOf(path), cell);
}

/** A suggestion counts as unsafe, since no tool vouches for it. */
export function fixabilityOf({ fixes = [] }: Pick<ReportedFinding, 'fixes'>): Safety | undefined {
  const usable = fixes.filter(({ refusal }) => refusal === undefined);
  return usable.some(({ safety }) => safety === 'safe') ? 'safe' : usable.length > 0 ? 'unsafe' : undefined;
}

/** @param report stands in for the file of a related place that matches no file */
export function draftOfFinding(
  { range, attributes, related, flows, rule, fixes, formerly, isUnresolved }: ReportedFinding,
  report: Resource,
  resourceOf: (path: string) => Resource,
  foundAt?: number,
): MarkerDraft {
  const places = related?.map(({ path, range: at, message }) =>
    path === undefined ? { resource: report, message } : { resource: resourceOf(path), range: at, message },
  );
  const details = {
    ...(places?.length && { related: places }),
    ...(flows && { flows }),
    ...(rule && { rule }),
    ...(formerly && { formerly }),
    ...(isUnresolved && { isUnresolved }),
    ...(foundAt && { foundAt }),
  };
  const fixable = fixabilityOf({ fixes });
  return {
    type: 'problem',
    range,
    attributes: fixable ? { ...attributes, fixable } : attributes,
    details: Object.keys(details).length > 0 ? details : undefined,
  };
}
