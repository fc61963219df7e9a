import { LineIndex } from '../../../model/text/lines';
import { counted, formatNumber, oneLine } from '../../../model/text/wording';
import { ReportError } from '../importedReport';
import { withoutEscapes } from './terminalEscapes';

const MAX_REPORT_MEGABYTES = 256;
export const MAX_NESTING = 200;
const MAX_FINDINGS = 1_000_000;
/** Reading a line of a log takes some fifty bytes, however short it is. */
const MAX_LOG_LINES = 2_000_000;
const MAX_QUOTE_LENGTH = 300;

export function checkSize(bytes: number): void {
  if (bytes > MAX_REPORT_MEGABYTES * 2 ** 20) {
    throw new ReportError(`It is larger than the limit of ${MAX_REPORT_MEGABYTES} MB.`);
  }
}

export function checkCount(findings: number): void {
  if (findings > MAX_FINDINGS) {
    throw new ReportError(`It has more than the limit of ${formatNumber(MAX_FINDINGS)} findings.`);
  }
}

export function checkLineCount(text: string): void {
  const lineEnd = /\r\n?|\n/g;
  for (let count = 0; lineEnd.test(text); count++) {
    if (count === MAX_LOG_LINES)
      throw new ReportError(`It has more than the limit of ${formatNumber(MAX_LOG_LINES)} lines of text.`);
  }
}

export function faultAt(text: string, offset: number, cause: string): ReportError {
  const range = new LineIndex(text.slice(0, offset)).rangeAt(offset, offset);
  return new ReportError(`${cause} (line ${range.startLine + 1}, column ${range.startColumn + 1}).`, range);
}

/** A tool that did not finish has found nothing, which must not pass for a clean result. */
export class ToolFailure extends ReportError {
  constructor(tool: string, detail: string | undefined, advice = '') {
    const reason = quoted(detail ?? '');
    super(`${oneLine(tool, 50)} failed with no finding${reason ? `: ${reason}` : '.'}${advice}`);
  }
}

/** A tool's words, fit for a message of ours. */
export function quoted(detail: string): string {
  return oneLine(withoutEscapes(detail), MAX_QUOTE_LENGTH);
}

/** What to add to an error when lines that look like findings were not read. */
export function adviceOnUnread(count: number, [first = '']: readonly string[]): string {
  if (count === 0) return '';
  const [looks, them] = count === 1 ? ['looks like a finding but was', 'it'] : ['look like findings but were', 'them'];
  return ` ${counted(count, 'line')} ${looks} not understood, such as "${quoted(first)}". A "problemMatcher" can read ${them}.`;
}
