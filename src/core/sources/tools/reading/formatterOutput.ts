import type { CheckDeclaration } from '../../../declarations/checkSchema';
import { splitLines } from '../../../model/text/lines';
import { toolWithId } from '../catalog';
import { unreadableFile } from '../formats/unreadableFile';
import { LOG_FORMAT } from '../importedReport';
import { placeAt, type RawFinding, type RawReport } from './rawReport';
import type { ReportOrigin } from './readMixedOutput';
import { checkLineCount } from './reportErrors';
import { withoutEscapes } from './terminalEscapes';

/** The code of the finding on an unformatted file. */
const FORMAT_CODE = 'format';

/** A longer line is quoted source. */
const MAX_LINE_LENGTH = 2000;
/** How formatters name a file that they could not read or parse. */
const FILE_ERROR = /^(?:\[error\] |error: (?:Failed to \w+ )?)?(.+?)(?::cell \d+)?(?::\d+){0,2}: (.+)$/;
const ERROR = /^\[?error\b/i;
const ARROW = /^ *--> (.+)$/;

/** Reads the output of a check with `unformatted`. Every finding is on a whole file, and only informs. */
export function readFormatterOutput(text: string, check: CheckDeclaration, origin: ReportOrigin): RawReport {
  const { errorText = '', exitCode, isProjectFile = () => true } = origin;
  const name = check.id.replace(/:.*/s, '');
  const title = toolWithId(check.tool)?.declaration.title ?? check.title ?? name;
  const source = check.source ?? name;
  const pattern = new RegExp(check.unformatted ?? '');
  const fixes = check.fix ? [{ label: `Format with ${title}`, safety: 'safe', edits: [] } as const] : [];
  const unformatted = { message: `Not formatted as ${title} would.`, code: FORMAT_CODE, fixes };

  const [output, errors] = [linesOf(text), linesOf(errorText)];
  const lines = [...output, ...errors];
  const findings: RawFinding[] = [];
  const add = (path: string, finding: Pick<RawFinding, 'message' | 'code' | 'fixes'>): void => {
    const place = placeAt(path, undefined);
    findings.push({
      ...finding,
      severity: check.severity ?? 'info',
      source,
      place,
      identity: `${finding.code} ${path}`,
    });
  };
  for (const [index, line] of lines.entries()) {
    // A pattern may have a group for each form of the line.
    const path = pattern.exec(line)?.slice(1).find(Boolean);
    const [, broken, said] = (exitCode !== 0 && FILE_ERROR.exec(line)) || [];
    const isOutput = index < output.length;
    // On standard error, a whole line that ends in a path is a message about that file.
    if (path !== undefined && (isOutput || path !== line) && isProjectFile({ written: path })) add(path, unformatted);
    else if (broken !== undefined && isProjectFile({ written: broken })) add(broken, unreadableFile(title, {}, said));
    // A listed file counts even if it cannot be found, or is a library's. Other lines come from plug-ins.
    else if (path !== undefined && isOutput && /\.\w+$/.test(path)) add(path, unformatted);
  }
  // A formatter's last lines are often quoted source, so report its first error instead.
  const failures = findings.length === 0 && exitCode ? lines.filter((line) => ERROR.test(line)).slice(0, 1) : [];
  return { format: LOG_FORMAT, findings, lines, failures };
}

/** A message above an arrow to its place becomes "place: message". */
function linesOf(text: string): string[] {
  checkLineCount(text);
  const lines = splitLines(text).flatMap((line) => (line.length > MAX_LINE_LENGTH ? [] : withoutEscapes(line)));
  return lines.map((line, index) => {
    const place = ARROW.exec(line)?.[1];
    return place === undefined ? line : `${place}: ${lines[index - 1] ?? ''}`;
  });
}
