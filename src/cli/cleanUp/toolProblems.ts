import { didYouMean } from '../../core/declarations/didYouMean';
import { mainFixOf, type ToolProblem } from '../../core/fixes/fixChoice';
import { ruleCodeOf, type ToolSandbox } from '../../core/fixes/toolSandbox';
import { reportOwner } from '../../core/model/markers/marker';
import type { Resource } from '../../core/model/markers/resource';
import { toolWithId } from '../../core/sources/tools/catalog';
import { draftOfFinding, resourceOfReported } from '../../core/sources/tools/importedReport';
import { canRunInCopy, resolveCheck } from '../../core/sources/tools/resolveCheck';
import type { Run } from '../../core/sources/tools/run';
import { ruleOf, sourceOf } from '../../core/sources/tools/sourcesAndCodes';
import { checksOfFolder, sandboxInFolder } from '../../node/pipeline';
import { runChecks, type RunContext } from '../checkRuns';
import { resourceOfPath, type CliProject } from '../project';

/** One check's run on the unchanged project. */
export interface ToolRun {
  readonly run: Run;
  /** Undefined if the check failed, or can only check the files on disk. */
  readonly tool: ToolSandbox | undefined;
  readonly problems: readonly ToolProblem[];
}

/** Runs what `check --detect` runs, and adds the findings to the project's markers. */
export async function runTools(project: CliProject, context: RunContext, usesCache: boolean): Promise<ToolRun[]> {
  const resourceOf = (path: string): Resource => resourceOfPath(project, path);
  const { checks } = await checksOfFolder(project);
  return (await runChecks(project, checks, context, usesCache)).map((run) => {
    const { check, report, verdict } = run;
    const owner = reportOwner(check.declaration.id);
    const problems = (report?.files ?? []).flatMap((file) =>
      file.findings.map((finding) => {
        const draft = draftOfFinding(finding, project.folder, resourceOf);
        const marker = project.store.create(owner, resourceOfReported(file, resourceOf), draft);
        return { marker, path: file.path, finding };
      }),
    );
    const isUsable = verdict !== 'failed' && canRunInCopy(check.declaration);
    return { run, problems, tool: isUsable ? sandboxInFolder(project, check, context) : undefined };
  });
}

export interface FixSelection {
  /** The values of `--rule`, without the rules of markers.json. Undefined without `--rule`. */
  readonly names: readonly string[] | undefined;
  readonly isUnsafe: boolean;
}

export interface Selected {
  readonly problem: ToolProblem;
  /** Why the problem cannot be fixed. */
  readonly refusal: string | undefined;
}

/** A problem with no usable fix is left out silently, unless `--rule` names its rule. */
export function selectedIn(toolRun: ToolRun, { names, isUnsafe }: FixSelection): Selected[] {
  const { run, tool, problems } = toolRun;
  const toolNames = toolNamesOf(toolRun);
  const isToolNamed = names?.some((name) => toolNames.includes(name)) ?? true;
  const unusable = run.verdict === 'failed' ? 'failed' : 'cannot be run on a copy of the project';
  return problems.flatMap((problem) => {
    const fix = mainFixOf(problem.finding);
    const isNamed = names && ruleNamesOf(problem, toolRun).some((name) => names.includes(name));
    const fits = fix !== undefined && (isUnsafe || fix.safety === 'safe');
    const isRefused = problem.finding.fixes?.every(({ refusal }) => refusal !== undefined);
    if (!fits) return isNamed || (isToolNamed && isRefused) ? { problem, refusal: whyUnfit(problem) } : [];
    return isNamed || isToolNamed ? { problem, refusal: tool ? undefined : `${run.check.title} ${unusable}.` } : [];
  });
}

/**
 * Throws for an unknown rule. Tools do not list their rules, so a bare code must have a problem; TOOL/CODE need not.
 * @param teamRules the ids of the rules in markers.json
 */
export function checkRuleNames(names: readonly string[], runs: readonly ToolRun[], teamRules: readonly string[]): void {
  if (names.length === 0) return;
  const tools = runs.flatMap(toolNamesOf);
  const codes = runs.flatMap((run) => run.problems.flatMap((problem) => ruleNamesOf(problem, run)));
  const known = new Set([...teamRules, ...tools, ...codes]);
  const unknown = names.find((name) => !known.has(name) && !tools.some((tool) => name.startsWith(`${tool}/`)));
  if (unknown === undefined) return;
  throw new Error(
    `Unknown rule "${unknown}": markers.json does not have it, and no tool reports it.${didYouMean(unknown, known)}` +
      ' Write TOOL/CODE for a rule that may have no problems.',
  );
}

function whyUnfit({ finding }: ToolProblem): string {
  if (mainFixOf(finding)) return 'Its fix is unsafe, and takes --unsafe.';
  const { fixes = [] } = finding;
  if (fixes.some(({ refusal }) => refusal === undefined)) return 'It has several fixes to choose from.';
  return fixes[0]?.refusal ?? 'It has no fix.';
}

function toolNamesOf({ run }: ToolRun): string[] {
  const { id, tool = id } = resolveCheck(run.check.declaration);
  return [id, id.replace(/:.*/s, ''), tool];
}

/** The names that `--rule` accepts for a problem: each spelling of its code, with or without the tool's name. */
function ruleNamesOf({ marker, finding }: ToolProblem, toolRun: ToolRun): string[] {
  const code = ruleCodeOf(finding);
  if (code === '') return [];
  const own = toolWithId(toolRun.tool?.check.tool)?.ruleNameOf?.(code) ?? code;
  const prefixes = ['', `${sourceOf(marker)}/`, `${toolRun.run.check.declaration.id.replace(/:.*/s, '')}/`];
  return prefixes.flatMap((prefix) => [code, own, ruleOf(marker).rule].map((name) => prefix + name));
}
