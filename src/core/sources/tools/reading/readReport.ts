import { namesOf, readersFor } from '../formats/documentFormats';
import { LOG_FORMAT, ReportError } from '../importedReport';
import { isBuildOutput } from '../logs/compilerLog';
import { isBuildFailure } from '../logs/failures';
import { DOCUMENT_START, documentAt, documentsIn, type FoundDocument } from './findDocuments';
import { readFormatterOutput } from './formatterOutput';
import type { RawReport } from './rawReport';
import { readMixed, type MixedOutput, type ReportOrigin } from './readMixedOutput';
import { adviceOnUnread, checkCount, faultAt, ToolFailure } from './reportErrors';

const DOCUMENT_NAME = /\.(?:json|sarif|xml)$/i;

/** Recognises the format from the content. The name only decides whether text with no findings is a clean log. */
export function readReport(text: string, origin: ReportOrigin): RawReport {
  const { check } = origin;
  const read = origin.isOutput ? readOutput : readFile;
  const report = check?.unformatted === undefined ? read(text, origin) : readFormatterOutput(text, check, origin);
  checkCount(report.findings.length);
  return report;
}

function readOutput(output: string, origin: ReportOrigin): RawReport {
  const readers = readersFor(origin.check?.format);
  const streams = [output, origin.errorText ?? ''].map((text) => ({ text, documents: documentsIn(text, readers) }));
  const report = accepted(readMixed(streams, origin), origin.exitCode);
  if (report.findings.length > 0 || report.format !== LOG_FORMAT || isDeclared(origin)) return report;
  // A stream that ends in its only document was meant as a report.
  for (const { text, documents } of streams) {
    const [first] = documents;
    const isAlone = first?.start === text.search(/[<[{]/) && text.slice(first.end).trim() === '';
    if (isAlone && (text === output || output.trim() === '')) throw unknownFormat(first.what);
  }
  return report;
}

function readFile(text: string, origin: ReportOrigin): RawReport {
  const start = text.search(/\S/);
  const isNamedAsDocument = DOCUMENT_NAME.test(origin.name);
  if (start < 0 && isNamedAsDocument) throw new ReportError('It is empty.');
  const isKnown = isDeclared(origin);
  const readers = readersFor(origin.check?.format);
  const beginsAsDocument = start >= 0 && DOCUMENT_START.test(text.slice(start));
  const documents = documentsIn(text, readers);
  const [first] = documents;
  const mixed = readMixed([{ text, documents }], origin);
  if (beginsAsDocument && !isKnown) {
    // A file that begins as a document must be valid. If none was found, parsing it again throws the reason.
    const document = first?.start === start ? first : documentAt(text, start, readers);
    if (document.error && !(document.error instanceof ToolFailure)) throw document.error;
    if (isNamedAsDocument && documents.length === 1 && !mixed.hasLogFindings) checkEnd(text, document);
  }

  const report = accepted(mixed);
  if (report.findings.length > 0 || report.format !== LOG_FORMAT || isKnown || start < 0) return report;
  const advice = adviceOnUnread(report.unread?.length ?? 0, report.unread ?? []);
  if (beginsAsDocument) throw unknownFormat(first?.what ?? 'text');
  if (!isNamedAsDocument && (isBuildOutput(text) || isAllClear(text))) return report;
  if (isNamedAsDocument && /[<[{]/.test(text.charAt(start))) throw unknownFormat(documentAt(text, start, readers).what);
  throw unknownFormat(text.includes('\0') ? 'binary data' : 'text', advice);
}

/** With a declared format or matcher, text with no findings is clean rather than in an unknown format. */
function isDeclared({ problemMatcher, check }: ReportOrigin): boolean {
  return problemMatcher !== undefined || check?.format !== undefined;
}

function checkEnd(text: string, { end, report }: FoundDocument): void {
  const extra = text.slice(end).search(/\S/);
  if (report && extra >= 0 && !text.startsWith('<!--', end + extra)) {
    throw faultAt(text, end + extra, 'There is more text after the end of the report');
  }
}

/** What linters and test runners say when they have found nothing. */
function isAllClear(text: string): boolean {
  return /^(?:Success: no issues|All checks passed|All matched files use|0 errors, 0 warnings|Found 0 warnings|Checked \d+ files? in|Your code has been rated at 10|Summary: 0 error|CSpell: .{0,50}Issues found: 0|No issues found|-- Configuring done| {1,10}Finished |Checking \S+ \.\.\.|OK\r?$|[#ℹ] fail 0|ok\s+\S+\s)|\b\d+ pass(?:ed|ing)\b|no offenses detected/m.test(
    text,
  );
}

/** Throws for a run that broke and found nothing, so that earlier findings stay. */
function accepted({ report, errors }: MixedOutput, exitCode = 0): RawReport {
  const { findings, failures = [], unread = [] } = report;
  if (findings.length > 0 || failures.length === 0) return report;
  if (errors[0]) throw errors[0];
  const ofBuild = failures.find(isBuildFailure);
  // The caller reports this failure, by its exit code.
  if (ofBuild === undefined && exitCode !== 0) return report;
  throw new ToolFailure(
    ofBuild ? 'The build' : 'The run',
    ofBuild ?? failures[0],
    adviceOnUnread(unread.length, unread),
  );
}

function unknownFormat(what: string, advice = ''): ReportError {
  const message = `It is ${what} in no known report format. Known are ${namesOf(readersFor(undefined)).join(', ')}, and what compilers and linters print.${advice}`;
  return new ReportError(message, undefined, { isUnknownFormat: true });
}
