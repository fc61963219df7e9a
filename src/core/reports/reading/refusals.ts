import { LineIndex } from '../../text/lines';
import { formatNumber, oneLine } from '../../text/wording';
import { ReportError } from '../importedReport';
import { withoutEscapes } from './terminalEscapes';

const MAX_REPORT_MEGABYTES = 256;
export const MAX_NESTING = 200;
const MAX_FINDINGS = 1_000_000;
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

export function faultAt(text: string, offset: number, cause: string): ReportError {
  const range = new LineIndex(text.slice(0, offset)).rangeAt(offset, offset);
  return new ReportError(`${cause} (line ${range.startLine + 1}, column ${range.startColumn + 1}).`, range);
}

/** A tool that did not finish has found nothing, which must not pass for a clean result. */
export class ToolFailure extends ReportError {
  constructor(tool: string, said: string | undefined) {
    const reason = oneLine(withoutEscapes(said ?? ''), MAX_QUOTE_LENGTH);
    super(`${oneLine(tool, 50)} failed with no finding${reason ? `: ${reason}` : '.'}`);
  }
}
