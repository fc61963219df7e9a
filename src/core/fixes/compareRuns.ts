import { groupBy } from '../collections';
import type { Folders } from '../model/markers/folders';
import { makeMarker, reportOwner, severityOf, type MarkerDraft } from '../model/markers/marker';
import type { Resource } from '../model/markers/resource';
import type { Caveat } from '../sources/tools/caveats';
import { stopsItsTool } from '../sources/tools/earlyStops';
import { draftOfFinding, resourceOfReported, type ReportedFinding } from '../sources/tools/importedReport';
import { resolveCheck } from '../sources/tools/resolveCheck';
import type { Run } from '../sources/tools/run';
import { sourceOf } from '../sources/tools/sourcesAndCodes';
import type { ToolProblem } from './fixChoice';
import { joinVerdicts, type FixVerdict, type ProblemAfterFix } from './fixVerdict';
import { followFindings } from './toolSandbox';

/** One check's results before a fix. */
interface BeforeFix {
  /** The problems in all files that the later run covers. */
  readonly problems: readonly ToolProblem[];
  readonly caveats: readonly Caveat[];
  /** The earlier texts of the files that the fix changed. */
  readonly texts: ReadonlyMap<Resource, string>;
}

interface Places {
  readonly folders: Folders;
  readonly resourceOf: (path: string) => Resource;
}

/**
 * Compares a check's results before and after a fix. A problem is gone only if the run has read its file.
 * @param fixed the ids of the problems whose fix was made
 */
export function verdictOfRun(run: Run, before: BeforeFix, fixed: ReadonlySet<string>, places: Places): FixVerdict {
  const { folders, resourceOf } = places;
  const isFixed = ({ marker }: ToolProblem): boolean => fixed.has(marker.id);
  const fixedAmong = (problems: readonly ToolProblem[]) => problems.filter(isFixed).map(({ marker }) => marker);
  if (!run.report || run.verdict === 'failed') return joinVerdicts([{ unconfirmed: fixedAmong(before.problems) }]);

  const [stoppedBefore, stoppedNow] = [stoppedFilesOf(before.caveats), stoppedFilesOf(run.caveats)];
  const hasNewStop = [...stoppedNow].some((path) => !stoppedBefore.has(path));
  const hidesAll = hasNewStop && (stoppedNow.has('') || resolveCheck(run.check.declaration).dependsOn !== 'file');
  const known = groupBy(before.problems, ({ marker }) => marker.resource);
  const reported = new Map(run.report.files.map((file) => [resourceOfReported(file, resourceOf), file]));

  // Some tools, such as Cargo, stop without naming a file. The new errors show which file broke.
  const isStoppedAnew = stoppedNow.has('') && !stoppedBefore.has('');

  const verdictOn = (resource: Resource): Partial<FixVerdict> => {
    const { text = '', findings = [] } = reported.get(resource) ?? {};
    const problems = (known.get(resource) ?? []).toSorted((a, b) => Number(isFixed(a)) - Number(isFixed(b)));
    const earlier = problems.map(({ finding }) => finding);
    const successors = followFindings([before.texts.get(resource) ?? text, earlier], [text, findings]);
    const continued = new Set(successors.values());
    const asProblem = (finding: ReportedFinding): ProblemAfterFix => ({
      ...draftOfFinding(finding, resource, resourceOf),
      resource,
    });
    const appeared = findings
      .filter((finding) => !continued.has(finding))
      .map(asProblem)
      .filter((one) => (severityOf(one) ?? 'hint') !== 'hint');
    const absent = problems.filter(({ finding }) => !successors.has(finding));
    const { path, label } = folders.placeOf(resource);
    const isNewlyStopped = stoppedNow.has(path) && !stoppedBefore.has(path);
    const stopsCompiling =
      stoppedBefore.size === 0 && appeared.some(isTypeError) && !earlier.map(asProblem).some(isTypeError);
    const isCause = isStoppedAnew && appeared.some((one) => severityOf(one) === 'error');
    return {
      ...(hidesAll || isNewlyStopped ? { unconfirmed: fixedAmong(absent) } : { gone: fixedAmong(absent) }),
      remaining: problems.filter(isFixed).flatMap(({ finding }) => {
        const successor = successors.get(finding);
        return successor ? asProblem(successor) : [];
      }),
      appeared,
      broken: isNewlyStopped || stopsCompiling || isCause ? [label] : [],
    };
  };
  return joinVerdicts([...new Set([...known.keys(), ...reported.keys()])].map(verdictOn));
}

/** Whether a file's live problems show that it has stopped parsing or compiling. */
export function isNewlyBroken(before: readonly MarkerDraft[], appeared: readonly MarkerDraft[], path: string): boolean {
  const breaks = (problem: MarkerDraft): boolean => isTypeError(problem) || stopsItsTool(problem, path);
  return appeared.some(breaks) && !before.some(breaks);
}

/** A stop that names no file gives the empty path. */
function stoppedFilesOf(caveats: readonly Caveat[]): Set<string> {
  return new Set(caveats.flatMap(({ isStop, files = [''] }) => (isStop ? files : [])));
}

/** TypeScript goes on after an error, so it has no stop to show that code does not compile. */
function isTypeError(problem: MarkerDraft): boolean {
  return sourceOf(problem) === 'ts' && severityOf(problem) === 'error';
}

/** The findings of a run that is not listed. Their markers are in no store. */
export function problemsOfRun({ report }: Run, resourceOf: (path: string) => Resource): ToolProblem[] {
  return (report?.files ?? []).flatMap((file) => {
    const resource = resourceOfReported(file, resourceOf);
    const place = { id: '', owner: reportOwner(''), resource, createdAt: 0, unplaced: false };
    return file.findings.map((finding) => ({
      marker: makeMarker({ ...draftOfFinding(finding, resource, resourceOf), ...place }),
      path: file.path,
      finding,
    }));
  });
}
