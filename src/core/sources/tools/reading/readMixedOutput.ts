import { listOf } from '../../../collections';
import type { CheckDeclaration } from '../../../declarations/checkSchema';
import type { ProblemMatchers } from '../../../declarations/problemMatcherSchema';
import { splitLines } from '../../../model/text/lines';
import { toolWithId } from '../catalog';
import { namesOf, readersFor, TEXT } from '../formats/documentFormats';
import { LOG_FORMAT, type ReportError } from '../importedReport';
import { unexplained } from '../logs/failures';
import { columnUnitOf, logToolsOf } from '../logs/knownTools';
import { logOf, type LogContext } from '../logs/log';
import { readLog } from '../logs/readLog';
import { looksLikeFindings } from '../logs/unparsedLines';
import type { LogTool } from '../tool';
import type { FoundDocument } from './findDocuments';
import type { RawFinding, RawPlace, RawReport } from './rawReport';

export interface ReportOrigin extends Partial<LogContext> {
  /** A check's id, or the path of a report file. */
  readonly name: string;
  /** A command's output may be anything. A file has to look like a report. */
  readonly isOutput: boolean;
  /** What the command wrote to standard error. */
  readonly errorText?: string | undefined;
  readonly problemMatcher?: ProblemMatchers | undefined;
  /** The check that wrote it. */
  readonly check?: CheckDeclaration | undefined;
}

interface Stream {
  readonly text: string;
  readonly documents: readonly FoundDocument[];
}

export interface MixedOutput {
  readonly report: RawReport;
  readonly hasLogFindings: boolean;
  /** Why documents could not be used. They are among the report's failures too. */
  readonly errors: readonly ReportError[];
}

/** Reads every document, and the text around them as one log. */
export function readMixed(streams: readonly Stream[], origin: ReportOrigin): MixedOutput {
  const { isOutput, name, check, command, exitCode, isProjectFile = () => false, problemMatcher } = origin;
  const { text, foreign } = textAround(streams);
  const fileName = name.replace(/^.*[\\/]/, '').replace(/(?<=.)\.\w+$/, '');
  const log = logOf(text, {
    name: isOutput ? name : fileName,
    tool: declaredLogTool(check),
    command,
    exitCode,
    isProjectFile,
  });
  const logged = readLog(log, problemMatcher, foreign);

  const documents = streams.flatMap((stream) => stream.documents);
  const reports = documents.flatMap(({ report }) => report ?? []);
  const errors = documents.flatMap(({ error }) => error ?? []);
  const declared = (all: readonly RawFinding[], isFromText: boolean): readonly RawFinding[] =>
    check ? all.map((finding) => asDeclared(finding, check, isFromText)) : all;
  const reported = reports.flatMap((report) => declared(report.findings, false));
  const findings = [...reported, ...withoutRepeats(declared(logged.findings, true), reported)];
  // After a failure with no findings, the tool's last lines explain more than "no report" would.
  const lacking = findings.length > 0 || !exitCode ? missingReport(check, documents) : [];
  const statedFailures = reports.flatMap(({ failures = [] }) => failures);
  const unreadDocuments =
    problemMatcher === undefined ? foreign.filter((each) => looksLikeFindings(each.text, log)) : [];
  const mainReport =
    reports.find((report) => report.findings.length > 0) ?? (findings.length > 0 ? undefined : reports[0]);
  const report = {
    format: mainReport?.format ?? LOG_FORMAT,
    findings,
    ...(reports.length === 1 && { checkedEndings: reports[0]?.checkedEndings }),
    lines: log.ownLines,
    artifacts: reports.flatMap(({ artifacts = [] }) => artifacts),
    failures: [
      ...errors.map(({ message }) => message),
      ...statedFailures,
      ...unexplained(logged.failures, findings),
      ...lacking,
    ],
    unread: [...logged.unread, ...unreadDocuments.map((each) => each.text)],
  };
  return { report, hasLogFindings: logged.findings.length > 0, errors };
}

/** Joins the streams without their reports. `foreign` has the lines of the documents in no known format. */
function textAround(streams: readonly Stream[]) {
  const parts: string[] = [];
  const foreign: { start: number; end: number; text: string }[] = [];
  let [counted, line] = [0, 0];
  // Most logs have no foreign document, and so no need for a count.
  const currentLine = (): number => {
    for (; counted < parts.length; counted++) line += splitLines(parts[counted] ?? '').length - 1;
    return line;
  };
  for (const { text, documents } of streams) {
    let from = 0;
    for (const { start, end, report, error } of documents) {
      const isForeign = !report && !error;
      if (isForeign && !/^[ \t]*(?:[\r\n]|$)/.test(text.slice(end, end + 100))) continue;
      parts.push(text.slice(from, start));
      from = end;
      if (!isForeign) continue;
      const first = currentLine();
      parts.push(text.slice(start, end));
      foreign.push({ start: first, end: currentLine() + 1, text: text.slice(start, end) });
    }
    // The blank line keeps one stream from continuing a message of the other.
    parts.push(`${text.slice(from)}\n\n`);
  }
  return { text: parts.join(''), foreign };
}

/** A tool may write its report to one stream, and the same findings as text to the other. */
function withoutRepeats(logged: readonly RawFinding[], reported: readonly RawFinding[]): readonly RawFinding[] {
  if (logged.length === 0) return logged;
  const keyOf = ({ place, message }: RawFinding): string => `${place.file?.written}:${place.line} ${message}`;
  const keys = new Set(reported.map(keyOf));
  return logged.filter((finding) => !keys.has(keyOf(finding)));
}

/** The tool that wrote the text, if the declaration names it. */
function declaredLogTool(check: CheckDeclaration | undefined): LogTool | undefined {
  const tool = toolWithId(check?.tool);
  const source = check?.source ?? (check?.format === undefined || tool ? undefined : check.id.replace(/:.*/s, ''));
  if (!check || source === undefined) return undefined;
  const known = tool && logToolsOf(tool).find((each) => each.source === tool.declaration.source);
  return { ...known, source };
}

/** A finding with the source, the severity and the column unit that its check declares. */
function asDeclared(finding: RawFinding, check: CheckDeclaration, isFromText: boolean): RawFinding {
  const { source = finding.source, severity } = check;
  // The readers of the built-in tools set the unit themselves, for each finding.
  const unit = isFromText || check.tool === undefined ? columnUnitOf(check, finding.code) : undefined;
  const counted = <Place extends RawPlace>(place: Place): Place =>
    unit && place.span && 'line' in place.span ? { ...place, span: { ...place.span, unit } } : place;
  return {
    ...finding,
    source,
    place: counted(finding.place),
    ...(finding.fixes && { fixes: finding.fixes.map((fix) => ({ ...fix, edits: fix.edits.map(counted) })) }),
    ...(severity && finding.hasNoLevel && { severity, hasNoLevel: false }),
  };
}

/** Output without the declared report must not pass for one with no findings. */
function missingReport(check: CheckDeclaration | undefined, documents: readonly FoundDocument[]): string[] {
  if (check?.format === undefined || listOf(check.format).includes(TEXT)) return [];
  if (documents.some(({ report, error }) => report ?? error)) return [];
  return [`It wrote no ${namesOf(readersFor(check.format)).join(' or ')}, which is its "format".`];
}
