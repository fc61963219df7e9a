// Asks the tools and the rules about the new texts, before any is written.
import { groupBy } from '../../core/collections';
import { forEachParallel } from '../../core/concurrency';
import { verdictOfRun } from '../../core/fixes/compareRuns';
import { WOULD_BREAK } from '../../core/fixes/editRounds';
import { joinVerdicts, type FixVerdict } from '../../core/fixes/fixVerdict';
import { followFindings } from '../../core/fixes/toolSandbox';
import { severityOf } from '../../core/model/markers/marker';
import { cellResource, isInNotebook } from '../../core/model/markers/notebookCells';
import type { Resource } from '../../core/model/markers/resource';
import { sourceIn } from '../../core/model/notebooks/cellSources';
import { withoutBom } from '../../core/model/text/byteOrderMark';
import type { Caveat } from '../../core/sources/tools/caveats';
import { resourceOfReported } from '../../core/sources/tools/importedReport';
import { commandForFiles } from '../../core/sources/tools/resolveCheck';
import { pathFrom } from '../../node/paths';
import { CHECK_LANES } from '../../node/pipeline';
import { resourceOfPath, type CliProject } from '../project';
import { isRuleMatch } from './computeFixes';
import type { PendingFile, PendingFiles } from './pendingFiles';
import type { ToolRun } from './toolProblems';

export interface RecheckResult {
  readonly verdict: FixVerdict;
  /** From the tools that failed on the new texts. */
  readonly caveats: readonly Caveat[];
}

interface ToolRecheck extends RecheckResult {
  /** The files that their fixes would break. */
  readonly breaking: readonly PendingFile[];
}

/** Abandons the files that no longer parse or compile, and gives the verdict on the others. */
export async function recheckAll(
  project: CliProject,
  runs: readonly ToolRun[],
  files: PendingFiles,
): Promise<RecheckResult> {
  for (;;) {
    const rechecks: ToolRecheck[] = [];
    const readable = files.changed.filter(({ file }) => file.isUtf8);
    // `askAgain` does not reject, so no tool is left running.
    await forEachParallel(runs.entries(), CHECK_LANES, async ([index, run]) => {
      rechecks[index] = await askAgain(project, run, readable);
    });
    const breaking = new Set(rechecks.flatMap((recheck) => recheck.breaking));
    for (const pending of breaking) files.abandon(pending, WOULD_BREAK);
    if (breaking.size > 0) continue;

    const verdicts: Partial<FixVerdict>[] = rechecks.map(({ verdict }) => verdict);
    for (const pending of files.changed) verdicts.push(...(await scanAgain(project, pending)));
    for (const { problems } of files.all.filter(({ before, text }) => text === before))
      verdicts.push({ remaining: [...problems] });
    return { verdict: joinVerdicts(verdicts), caveats: rechecks.flatMap(({ caveats }) => caveats) };
  }
}

async function askAgain(
  project: CliProject,
  { run, tool, problems }: ToolRun,
  changed: readonly PendingFile[],
): Promise<ToolRecheck> {
  const reported = new Set(problems.map(({ path }) => path));
  const read = changed.filter(({ path }) => reported.has(path) || tool?.covers(path));
  if (!tool || read.length === 0) return { verdict: joinVerdicts([]), caveats: [], breaking: [] };

  const isWhole = commandForFiles(run.check.declaration) === undefined;
  const texts = new Map((isWhole ? changed : read).map(({ path, text }) => [path, text]));
  const later = await tool.ask(texts);
  const resourceOf = (path: string): Resource => resourceOfPath(project, path);
  const seen = (run.report?.files ?? []).map(
    (file) => [resourceOfReported(file, resourceOf), file.text ?? ''] as const,
  );
  const verdict = verdictOfRun(
    later,
    { problems: problems.filter(({ path }) => isWhole || texts.has(path)), caveats: run.caveats, texts: new Map(seen) },
    new Set(read.flatMap((pending) => [...pending.problems].map(({ id }) => id))),
    { folders: project.registry.folders, resourceOf },
  );
  // If only other files break, nothing tells which change is the cause.
  const broken = read.filter(({ path }) => verdict.broken.includes(pathFrom(project.root, path)));
  const breaking = broken.length === 0 && verdict.broken.length > 0 ? read : broken;
  return { verdict, breaking, caveats: later.verdict === 'failed' ? later.caveats : [] };
}

async function scanAgain(
  project: CliProject,
  { path, file, text, problems }: PendingFile,
): Promise<Partial<FixVerdict>[]> {
  if (project.spec.plan.rules.length === 0) return [];
  const whole = resourceOfPath(project, path);
  const findings = await project.findingsIn(pathFrom(project.root, path), withoutBom(text));
  const found = findings.map((one) => ({
    ...one,
    resource: one.cell === undefined ? whole : cellResource(whole, one.cell),
  }));
  const matches = project.store.find({ resource: whole }).filter(isRuleMatch);
  const before = groupBy(
    matches.sort((a, b) => Number(problems.has(a)) - Number(problems.has(b))),
    ({ resource }) => resource,
  );
  const after = groupBy(found, ({ resource }) => resource);

  return [...new Set([...before.keys(), ...after.keys()])].map((resource) => {
    const partOf = (all: string): string => (isInNotebook(resource) ? (sourceIn(all, resource) ?? '') : all);
    const [earlier, later] = [before.get(resource) ?? [], after.get(resource) ?? []];
    const successors = followFindings([partOf(file.text), earlier], [partOf(withoutBom(text)), later]);
    const continued = new Set(successors.values());
    const fixed = earlier.filter((marker) => problems.has(marker));
    return {
      gone: fixed.filter((marker) => !successors.has(marker)),
      remaining: fixed.flatMap((marker) => successors.get(marker) ?? []),
      appeared: later.filter((one) => !continued.has(one) && (severityOf(one) ?? 'hint') !== 'hint'),
    };
  });
}
