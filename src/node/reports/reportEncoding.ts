import { isAscii, isUtf8 } from 'node:buffer';
import { charsetOf, declaredCharset, hasInvalidBytes } from '../../core/model/text/charset';
import { withDoubts, type ImportedReport, type ReportedFinding } from '../../core/sources/tools/importedReport';

const MISREAD_FIX = 'Its report was read in the wrong encoding. Name the right "encoding" in markers.json.';

interface ReportEncodings {
  /** The `encoding` of the check or of the entry of `reports`. */
  readonly reportEncoding?: string | undefined;
  /** `files.encoding`, which also applies to the source files. */
  readonly encoding?: string | undefined;
}

/** The charset of a report or of a command's output. */
export function reportCharsetOf(bytes: Uint8Array, { reportEncoding, encoding }: ReportEncodings): string {
  const head = String.fromCharCode(...bytes.subarray(0, 100)).trimStart();
  const declared = head.startsWith('<?xml') ? declaredCharset(bytes) : undefined;
  // The setting is about source files. Many tools write UTF-8 whatever it says, and UTF-16 shows in the first bytes.
  const followsSetting = !isUtf8(bytes) && !encoding?.startsWith('utf16');
  return charsetOf(bytes, reportEncoding, declared, followsSetting ? encoding : 'utf8');
}

/** Whether the bytes are plainly in another charset. UTF-8 is valid in most code pages, so it has its own test. */
export function isMisread(bytes: Uint8Array, charset: string): boolean {
  return isUtf8(bytes) ? !isAscii(bytes) && !charset.startsWith('utf') : hasInvalidBytes(bytes, charset);
}

/** Notes the wrong charset and refuses the report's edits, which could write garbled text into a file. */
export function asMisread(report: ImportedReport, charset: string): ImportedReport {
  const refuse = ({ fixes, ...finding }: ReportedFinding): ReportedFinding => ({
    ...finding,
    fixes: fixes?.map((fix) => (fix.edits.length > 0 ? { ...fix, edits: [], refusal: MISREAD_FIX } : fix)),
  });
  const files = report.files.map((file) => ({ ...file, findings: file.findings.map(refuse) }));
  return withDoubts({ ...report, files }, { misreadAs: charset });
}
