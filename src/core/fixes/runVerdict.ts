import { groupBy } from '../collections';
import type { Folders } from '../markers/folders';
import { severityOf, type MarkerDraft } from '../markers/marker';
import type { Resource } from '../markers/resource';
import type { Caveat } from '../tools/caveats';
import { draftOfFinding, resourceOfReported, type ReportedFinding } from '../tools/importedReport';
import { sourceOf } from '../tools/names';
import { resolveCheck } from '../tools/resolveCheck';
import type { Run } from '../tools/run';
import { stopsItsTool } from '../tools/stops';
import type { ToolProblem } from './fixChoice';
import { joinVerdicts, type Sighting, type Verdict } from './summary';
import { followFindings } from './toolAccess';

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
export function verdictOfRun(run: Run, before: BeforeFix, fixed: ReadonlySet<string>, places: Places): Verdict {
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

  const verdictOn = (resource: Resource): Partial<Verdict> => {
    const { text = '', findings = [] } = reported.get(resource) ?? {};
    const problems = (known.get(resource) ?? []).toSorted((a, b) => Number(isFixed(a)) - Number(isFixed(b)));
    const earlier = problems.map(({ finding }) => finding);
    const successors = followFindings([before.texts.get(resource) ?? text, earlier], [text, findings]);
    const continued = new Set(successors.values());
    const asProblem = (finding: ReportedFinding): Sighting => ({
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
