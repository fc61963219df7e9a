import { listOf } from '../../collections';
import type { CheckDeclaration } from '../../declarations/checkSchema';
import { toolWithId } from '../catalog';
import { namesOf, readersFor, TEXT } from '../formats/documentFormats';
import { logToolsOf } from '../logs/knownTools';
import { columnUnitOf } from '../logs/toolFinding';
import type { LogTool } from '../tool';
import type { FoundDocument } from './documents';
import type { WrittenFinding, WrittenPlace } from './writtenReport';

/** The tool that wrote the text, if the declaration names it. */
export function declaredLogTool(check: CheckDeclaration | undefined): LogTool | undefined {
  const tool = toolWithId(check?.tool);
  const source = check?.source ?? (check?.format === undefined || tool ? undefined : check.id.replace(/:.*/s, ''));
  if (!check || source === undefined) return undefined;
  const known = tool && logToolsOf(tool).find((each) => each.source === tool.declaration.source);
  return { ...known, source };
}

/** A finding with the source, the severity and the column unit that its check declares. */
export function asDeclared(finding: WrittenFinding, check: CheckDeclaration, isFromText: boolean): WrittenFinding {
  const { source = finding.source, severity } = check;
  // The readers of the built-in tools set the unit themselves, for each finding.
  const unit = isFromText || check.tool === undefined ? columnUnitOf(check, finding.code) : undefined;
  const counted = <Place extends WrittenPlace>(place: Place): Place =>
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
export function missingReport(check: CheckDeclaration | undefined, documents: readonly FoundDocument[]): string[] {
  if (check?.format === undefined || listOf(check.format).includes(TEXT)) return [];
  if (documents.some(({ report, error }) => report ?? error)) return [];
  return [`It wrote no ${namesOf(readersFor(check.format)).join(' or ')}, which is its "format".`];
}
