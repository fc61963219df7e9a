// `markers fix --detect`: find, choose, fix in a copy, confirm, and only then write.
import { resolve } from 'node:path';
import { groupBy } from '../../core/collections';
import type { ProblemAfterFix } from '../../core/fixes/fixVerdict';
import { Owner, reportOwner, type Marker } from '../../core/model/markers/marker';
import type { Caveat } from '../../core/sources/tools/caveats';
import { messageOf } from '../../core/unknownValues';
import { hideBaselined } from '../baseline';
import { newImporter, runContextOf, untilInterrupted, type RunContext } from '../checkRuns';
import { tellCaveats } from '../collectMarkers';
import { Exit, type Arguments } from '../command';
import { RunHistory, type Narrowing } from '../gitHistory';
import { problemsPlanOf } from '../listing';
import { scanProject, type CliProject } from '../project';
import { readProjectConfig } from '../projectConfig';
import { labelOf, ruleChoicesOf, type RuleChoices } from '../ruleFixes';
import { applyRuleFixes, applyToolFixes, isRuleMatch } from './computeFixes';
import { PendingFiles, writerOf } from './pendingFiles';
import { recheckAll } from './recheck';
import { checkRuleNames, runTools, selectedIn, type FixSelection, type ToolRun } from './toolProblems';
import { printDiffs, tellResults, writePendingFiles } from './writeResults';

interface Options extends FixSelection {
  readonly choices: RuleChoices;
  readonly usesBaseline: boolean;
  readonly usesCache: boolean;
  readonly isDryRun: boolean;
  readonly narrow: Narrowing;
}

export async function cleanUp(given: Arguments): Promise<Exit> {
  const git = new RunHistory(given);
  const config = await readProjectConfig(given.operands[0], git.history);
  const named = given.flag('rule') ? given.values('rule') : undefined;
  const isTeamRule = (name: string): boolean => config.spec.plan.rules.some(({ id }) => id === name);
  const options = {
    names: named?.filter((name) => !isTeamRule(name)),
    choices: ruleChoicesOf(config, named?.filter(isTeamRule), given.value('label')),
    isUnsafe: given.flag('unsafe'),
    usesBaseline: !given.flag('no-baseline'),
    usesCache: !given.flag('no-cache'),
    isDryRun: given.flag('dry-run'),
    narrow: await git.prepare(config, problemsPlanOf(config)),
  };
  // Tasks have no fixes. Without them and without rules, no file is scanned at all.
  const project = await scanProject({
    ...config,
    spec: { ...config.spec, plan: { ...config.spec.plan, tasks: undefined } },
  });
  const importer = newImporter();
  try {
    return await untilInterrupted((signal) => fixProject(project, options, runContextOf(config, importer, signal)));
  } finally {
    importer.dispose();
  }
}

async function fixProject(project: CliProject, options: Options, asking: RunContext): Promise<Exit> {
  const { names, isUnsafe, isDryRun } = options;
  const runs = await runTools(project, asking, options.usesCache);
  const caveats = runs.flatMap(({ run }) => run.caveats);
  tellCaveats(runs.length > 0 ? caveats : [{ severity: 'info', message: `No tool was found in ${project.root}.` }]);
  const teamRules = project.spec.plan.rules.map(({ id }) => id);
  checkRuleNames(names ?? [], runs, teamRules);

  const shown = await shownMarkersOf(project, runs, options);
  const files = openFiles(project, runs, shown, options);
  await applyRuleFixes(project, files, options.choices);
  const others = names ? undefined : isUnsafe ? 'unsafe' : 'safe';
  // One edit may fix a new problem and an older one. Only a suppression or the baseline forbids that.
  const failures = await applyToolFixes(runs, files, others, ({ id }) => isSuppressed(project, project.store.get(id)));
  for (const pending of files.changed) {
    try {
      writerOf(pending);
    } catch (error) {
      files.abandon(pending, messageOf(error));
    }
  }
  const confirmed = await recheckAll(project, runs, files);
  asking.signal.throwIfAborted();

  const later = [...failures.map((message): Caveat => ({ severity: 'error', message })), ...confirmed.caveats];
  tellCaveats(later);
  if (isDryRun) printDiffs(project, files);
  const verdict = isDryRun ? confirmed.verdict : await writePendingFiles(project, files, confirmed.verdict);
  const appeared = verdict.appeared.filter((problem) => !isSuppressed(project, markerOf(problem)));
  tellResults(project, { ...verdict, appeared }, files.skipped, isDryRun);

  const serious = [...caveats, ...later].filter(({ severity }) => severity !== 'info');
  if (serious.some(({ isStop }) => !isStop)) return Exit.broken;
  const left = [serious, files.skipped, verdict.remaining, verdict.unconfirmed];
  return left.some(({ length }) => length > 0) ? Exit.failed : Exit.ok;
}

/** The markers that `markers check` would print, by id. */
async function shownMarkersOf(
  project: CliProject,
  runs: readonly ToolRun[],
  { usesBaseline, narrow }: Options,
): Promise<Map<string, Marker>> {
  if (usesBaseline) hideBaselined(project, project.store);
  const checks = new Map(runs.map(({ run: { check } }) => [reportOwner(check.declaration.id), check]));
  const markers = (await narrow(project.store.find(), checks)).filter((marker) => !isSuppressed(project, marker));
  return new Map(markers.map((marker) => [marker.id, marker]));
}

function openFiles(
  project: CliProject,
  runs: readonly ToolRun[],
  shown: Map<string, Marker>,
  options: Options,
): PendingFiles {
  const files = new PendingFiles(project);
  const due = [...shown.values()]
    .filter((marker) => isRuleMatch(marker) && labelOf(marker, project, options.choices))
    .map((marker) => ({ marker, path: resolve(project.root, project.registry.folders.placeOf(marker.resource).path) }));
  for (const { problem, refusal } of runs.flatMap((run) => selectedIn(run, options))) {
    if (!shown.has(problem.marker.id)) continue;
    if (refusal === undefined) due.push(problem);
    else files.skip(problem.path, problem.marker, refusal);
  }
  for (const [path, problems] of groupBy(due, (problem) => problem.path)) {
    const markers = problems.map(({ marker }) => marker);
    files.open(path, markers);
  }
  files.dropSecondNames();
  return files;
}

function isSuppressed({ registry }: CliProject, marker: Marker | undefined): boolean {
  return marker !== undefined && registry.suppressionOf(marker) !== undefined;
}

function markerOf(problem: ProblemAfterFix): Marker {
  return { ...problem, id: '', owner: Owner.checked, createdAt: 0, unplaced: false };
}
