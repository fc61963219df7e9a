import { checkstyle } from '../formats/checkstyle';
import { codeQuality } from '../formats/codeQuality';
import { compilerLog, failureIn } from '../formats/compilerLog';
import { cppcheck } from '../formats/cppcheck';
import { eslint } from '../formats/eslint';
import { junit } from '../formats/junit';
import { pmd } from '../formats/pmd';
import { sarif } from '../formats/sarif';
import { spotbugs } from '../formats/spotbugs';
import { ReportError } from '../importedReport';
import { DOCUMENT_START, nextDocumentStart } from './documentStarts';
import { parseJson } from './jsonSyntax';
import { checkCount, faultAt, ToolFailure } from './refusals';
import type { Reader, WrittenReport } from './writtenReport';
import { parseXml } from './xmlSyntax';

const JSON_READERS = [sarif, eslint, codeQuality];
const XML_READERS = [checkstyle, pmd, spotbugs, junit, cppcheck];

/** Tells a damaged report from other text in brackets. */
const REPORT_SIGN =
  /sarif|"(?:runs|filePath|check_name|fingerprint)"|<(?:\?xml|checkstyle|pmd|BugCollection|testsuite|results)/;
const DOCUMENT_NAME = /\.(?:json|sarif|xml)$/i;
const MAX_FALSE_STARTS = 20;

export interface Origin {
  readonly name: string;
  /** A command's output may be anything. A file has to look like a report. */
  readonly isOutput: boolean;
}

/** Recognises the format from the content. The name only decides whether text with no findings is a clean log. */
export function readReport(text: string, origin: Origin): WrittenReport {
  const report = origin.isOutput ? readMixed(text) : readFile(text, origin.name);
  checkCount(report.findings.length);
  return report;
}

function readFile(text: string, name: string): WrittenReport {
  const start = text.search(/\S/);
  if (start < 0) {
    if (DOCUMENT_NAME.test(name)) throw new ReportError('It is empty.');
    return readLog(text);
  }
  if (DOCUMENT_START.test(text.slice(start))) return readWhole(text, start);

  const report = readMixed(text);
  if (report.findings.length > 0 || report.format !== compilerLog.format) return report;
  if (!DOCUMENT_NAME.test(name) && compilerLog.recognises(text)) return report;
  if (DOCUMENT_NAME.test(name) && /[<[{]/.test(text.charAt(start))) return readWhole(text, start);
  throw unknownFormat(text.includes('\0') ? 'binary data' : 'text');
}

function readWhole(text: string, start: number): WrittenReport {
  const { report, end, what } = readDocument(text, start);
  if (!report) throw unknownFormat(what);
  const extra = text.slice(end).search(/\S/);
  if (extra >= 0 && !text.startsWith('<!--', end + extra)) {
    throw faultAt(text, end + extra, 'There is more text after the end of the report');
  }
  return report;
}

/** A log, or documents among other lines: a package manager prints a banner, and may run a tool once a package. */
function readMixed(text: string): WrittenReport {
  const reports: WrittenReport[] = [];
  let falseStarts = 0;
  let unknown: string | undefined;
  for (let from = 0, next; falseStarts < MAX_FALSE_STARTS && (next = nextDocumentStart(text, from));) {
    const { start, head } = next;
    from = start + 1;
    try {
      const { report, end, what } = readDocument(text, start);
      if (report) reports.push(report);
      else if (text.slice(end).trim() === '' && start === text.search(/[<[{]/)) unknown = what;
      from = end;
    } catch (error) {
      if (!(error instanceof ReportError) || error instanceof ToolFailure || REPORT_SIGN.test(head)) throw error;
      falseStarts++;
    }
  }

  const telling = reports.find(({ findings }) => findings.length > 0);
  if (telling) {
    const findings = reports.flatMap((report) => report.findings);
    return { format: telling.format, findings, artifacts: reports.flatMap(({ artifacts = [] }) => artifacts) };
  }
  const log = readLog(text);
  if (log.findings.length > 0) return log;
  if (reports[0]) return reports[0];
  const failure = failureIn(text);
  if (failure !== undefined) throw new ToolFailure('The build', failure);
  if (unknown) throw unknownFormat(unknown);
  return log;
}

function readDocument(text: string, start: number): { report: WrittenReport | undefined; end: number; what: string } {
  if (text[start] === '<') {
    const { value, end } = parseXml(text, start);
    return { report: readWith(XML_READERS, value), end, what: `XML with the root "${value.name.slice(0, 50)}"` };
  }
  const { value, end } = parseJson(text, start);
  return { report: readWith(JSON_READERS, value), end, what: 'JSON' };
}

function readWith<Document>(readers: readonly Reader<Document>[], document: Document): WrittenReport | undefined {
  const reader = readers.find((candidate) => candidate.recognises(document));
  return reader && { format: reader.format, ...reader.read(document) };
}

function readLog(text: string): WrittenReport {
  return { format: compilerLog.format, ...compilerLog.read(text) };
}

function unknownFormat(what: string): ReportError {
  const formats = [...JSON_READERS, ...XML_READERS].map(({ format }) => format).join(', ');
  const message = `It is ${what} in no known report format. Known are ${formats}, and gcc, clang, javac and tsc logs.`;
  return new ReportError(message, undefined, { isUnknownFormat: true });
}
