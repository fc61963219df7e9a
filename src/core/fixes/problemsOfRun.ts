import { makeMarker, reportOwner } from '../markers/marker';
import type { Resource } from '../markers/resource';
import { draftOfFinding, resourceOfReported } from '../tools/importedReport';
import type { Run } from '../tools/run';
import type { ToolProblem } from './fixChoice';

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
