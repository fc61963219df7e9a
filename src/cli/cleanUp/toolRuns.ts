import type { ToolProblem } from '../../core/fixes/fixChoice';
import type { ToolAccess } from '../../core/fixes/toolAccess';
import { reportOwner } from '../../core/markers/marker';
import type { Resource } from '../../core/markers/resource';
import { draftOfFinding, resourceOfReported } from '../../core/tools/importedReport';
import { takesTexts } from '../../core/tools/resolveCheck';
import type { Run } from '../../core/tools/run';
import { checksOfFolder, toolInFolder } from '../../node/pipeline';
import { runChecks, type Asking } from '../checkRuns';
import { resourceOfPath, type Project } from '../project';

/** One check's run on the unchanged project. */
export interface ToolRun {
  readonly run: Run;
  /** Undefined if the check failed, or can only check the files on disk. */
  readonly tool: ToolAccess | undefined;
  readonly problems: readonly ToolProblem[];
}

/** Runs what `check --detect` runs, and adds the findings to the project's markers. */
export async function runTools(project: Project, asking: Asking): Promise<ToolRun[]> {
  const resourceOf = (path: string): Resource => resourceOfPath(project, path);
  const { checks } = await checksOfFolder(project);
  return (await runChecks(project, checks, asking)).map((run) => {
    const { check, report, verdict } = run;
    const owner = reportOwner(check.declaration.id);
    const problems = (report?.files ?? []).flatMap((file) =>
      file.findings.map((finding) => {
        const draft = draftOfFinding(finding, project.folder, resourceOf);
        const marker = project.store.create(owner, resourceOfReported(file, resourceOf), draft);
        return { marker, path: file.path, finding };
      }),
    );
    const isUsable = verdict !== 'failed' && takesTexts(check.declaration);
    return { run, problems, tool: isUsable ? toolInFolder(project, check, asking) : undefined };
  });
}
