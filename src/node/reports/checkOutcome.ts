import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import { findingCountOf, ReportError, withDoubts, type ImportedReport } from '../../core/tools/importedReport';
import { stopsOf, type Ending } from '../../core/tools/stops';
import { pathFrom } from '../paths';
import { GitIgnores } from '../scan/gitIgnores';

export function withoutIgnored(report: ImportedReport, check: CheckDeclaration, root: string): ImportedReport {
  if (!check.skipIgnored) return report;
  const ignores = new GitIgnores(root);
  const isIgnored = (path: string): boolean =>
    !path.startsWith('../') && ignores.outermostIgnored(path, false) !== undefined;
  const rest = { ...report, files: report.files.filter(({ path }) => !isIgnored(pathFrom(root, path))) };
  return { ...rest, ignoredCount: findingCountOf(report) - findingCountOf(rest) };
}

export function withStops(report: ImportedReport, ending: Ending): ImportedReport {
  const stops = stopsOf(report, ending);
  return stops.length > 0 ? withDoubts(report, { stops }) : report;
}

/** Adds the reasons of the `stoppedEarly` signs in the output, which may say what to do about the failure. */
export function withReasons(failure: ReportError, ending: Ending): ReportError {
  const reasons = stopsOf({ files: [], unresolved: [] }, ending).map(({ reason }) => reason);
  return new ReportError([...reasons, failure.message].join(' '));
}
