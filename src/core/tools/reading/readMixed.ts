import type { CheckDeclaration } from '../../declarations/checkSchema';
import type { ProblemMatchers } from '../../declarations/matcherSchema';
import { splitLines } from '../../text/lines';
import { LOG_FORMAT, type ReportError } from '../importedReport';
import { unexplained } from '../logs/failures';
import { logOf, type Circumstances } from '../logs/log';
import { readLog } from '../logs/readLog';
import { looksLikeFindings } from '../logs/unreadLines';
import { asDeclared, declaredLogTool, missingReport } from './declaredOutput';
import type { FoundDocument } from './documents';
import type { WrittenFinding, WrittenReport } from './writtenReport';

export interface Origin extends Partial<Circumstances> {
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

export interface Mixed {
  readonly report: WrittenReport;
  readonly hasLogFindings: boolean;
  /** Why documents could not be used. They are among the report's failures too. */
  readonly errors: readonly ReportError[];
}

/** Reads every document, and the text around them as one log. */
export function readMixed(streams: readonly Stream[], origin: Origin): Mixed {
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
  const declared = (all: readonly WrittenFinding[], isFromText: boolean): readonly WrittenFinding[] =>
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
function withoutRepeats(
  logged: readonly WrittenFinding[],
  reported: readonly WrittenFinding[],
): readonly WrittenFinding[] {
  if (logged.length === 0) return logged;
  const keyOf = ({ place, message }: WrittenFinding): string => `${place.file?.written}:${place.line} ${message}`;
  const keys = new Set(reported.map(keyOf));
  return logged.filter((finding) => !keys.has(keyOf(finding)));
}
