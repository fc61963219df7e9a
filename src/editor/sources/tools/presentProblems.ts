import type { FileProblems } from '../../../core/baseline/baseline';
import { memoize } from '../../../core/collections';
import { isMirrored, isReported, type Marker } from '../../../core/markers/marker';
import type { Resource } from '../../../core/markers/resource';
import { splitLines } from '../../../core/text/lines';
import { takesFile } from '../../../core/tools/checkCommand';
import { resolveCheck } from '../../../core/tools/resolveCheck';
import type { Findings } from './findings';
import type { Results } from './results';

/** Which results are known to describe the current files. */
interface UpToDate {
  /** The marker owners of the checks that have run on the current files. */
  readonly owners: ReadonlySet<string>;
  /** For some open files, whether their extensions have answered. */
  readonly answers: ReadonlyMap<Resource, boolean>;
}

/** Leaves out those of one file's problems that an edit may have fixed since they were reported. */
export function presentAmong(
  problems: FileProblems,
  { owners, answers }: UpToDate,
  findings: Findings,
  results: Results,
): FileProblems {
  const resource = problems.markers[0]?.resource;
  if (resource === undefined) return problems;
  const listed = new Map(findings.at(resource).map((one) => [one.own.id, one]));
  const isAnswered = answers.get(resource);
  const isAsSeen = memoize(
    (seen: string | undefined) => seen === undefined || splitLines(seen).join('\n') === problems.lines?.join('\n'),
  );

  const isPresent = (marker: Marker): boolean => {
    if (isMirrored(marker)) return isAnswered !== false;
    if (!isReported(marker) || owners.has(marker.owner)) return true;
    const finding = listed.get(marker.id);
    if (!finding) return false;
    if (isAnswered && isMirrored(finding.shown)) return true;
    return !mayDependOnOthers(marker, results) && (!marker.range || isAsSeen(findings.textSeenOf(marker)));
  };
  return { ...problems, markers: problems.markers.filter(isPresent) };
}

/** Whether a change in another file can fix the problem. A report cannot be rerun, so its findings are trusted. */
function mayDependOnOthers(marker: Marker, results: Results): boolean {
  const declaration = results.checkOf(marker)?.declaration;
  if (!declaration) return marker.details?.foundAt !== undefined;
  return !takesFile(declaration) && resolveCheck(declaration).dependsOn !== 'file';
}
