// Works out the fixes, and writes nothing.
import { groupBy } from '../../core/collections';
import { fixWithTools } from '../../core/fixes/toolFixes';
import { Owner, type Marker, type Safety } from '../../core/model/markers/marker';
import { messageOf } from '../../core/unknownValues';
import { versionsOf } from '../../node/tools/inputFiles';
import { MultilineError } from '../command';
import { resourceOfPath, type CliProject } from '../project';
import { CUT_OFF, fixByRules, type RuleChoices } from '../ruleFixes';
import { textWithBom } from '../textFile';
import type { PendingFile, PendingFiles } from './pendingFiles';
import type { ToolRun } from './toolProblems';

export async function applyRuleFixes(
  project: CliProject,
  pendingFiles: PendingFiles,
  choices: RuleChoices,
): Promise<void> {
  for (const pending of pendingFiles.all) {
    const { path, file, problems } = pending;
    const example = [...problems].find(isRuleMatch);
    if (!example) continue;
    const matches = project.store.find({ resource: resourceOfPath(project, path) }).filter(isRuleMatch);
    const kept = matches.filter((marker) => !problems.has(marker));
    try {
      const { text, isCutOff } = await fixByRules(project, example, file.text, choices, kept);
      pending.text = textWithBom({ byteOrderMark: file.byteOrderMark, text });
      if (isCutOff) pendingFiles.skip(path, example, CUT_OFF);
    } catch (error) {
      if (error instanceof MultilineError) throw error;
      pendingFiles.abandon(pending, messageOf(error));
    }
  }
}

/**
 * Returns an error message for each tool that failed.
 * @param mustStay whether a problem must be left unfixed
 */
export async function applyToolFixes(
  runs: readonly ToolRun[],
  pendingFiles: PendingFiles,
  others: Safety | undefined,
  mustStay: (marker: Marker) => boolean,
): Promise<readonly string[]> {
  await skipMisread(runs, pendingFiles);
  const files = new Map(pendingFiles.all.filter(({ file }) => file.isUtf8).map((pending) => [pending.path, pending]));
  const work = runs.flatMap(({ tool, problems }) => (tool?.check.fix ? { tool, problems } : []));
  const wanted = new Set([...files.values()].flatMap(({ problems }) => [...problems].map(({ id }) => id)));
  const textsOf = (key: 'before' | 'text') => new Map([...files].map(([path, pending]) => [path, pending[key]]));

  const fixed = await fixWithTools(work, { wanted, mustStay, others }, textsOf('before'), textsOf('text'));
  for (const [path, pending] of files) {
    pending.text = fixed.texts.get(path) ?? pending.text;
    for (const problem of pending.problems) {
      const reason = fixed.refused.get(problem.id);
      if (reason !== undefined) pendingFiles.skip(path, problem, reason);
    }
  }
  return fixed.failures;
}

/** Skips the findings of a tool that read a different text from the one to be fixed. */
async function skipMisread(runs: readonly ToolRun[], pendingFiles: PendingFiles): Promise<void> {
  const versions = await versionsOf(pendingFiles.all.map(({ path }) => path));
  const runOf = groupBy(runs, ({ problems }) => problems[0]?.marker.owner);
  const reasonFor = ({ path, file }: PendingFile, { owner }: Marker): string | undefined => {
    if (!file.isUtf8) return `It is in ${file.charset}, and the tools read UTF-8.`;
    const seen = runOf.get(owner)?.[0]?.run.versions.get(path);
    return seen === undefined || seen === versions.get(path) ? undefined : 'It has changed in the meantime.';
  };
  for (const pending of pendingFiles.all) {
    for (const problem of pending.problems) {
      const reason = isRuleMatch(problem) ? undefined : reasonFor(pending, problem);
      if (reason !== undefined) pendingFiles.skip(pending.path, problem, reason);
    }
  }
}

export function isRuleMatch({ owner }: Marker): boolean {
  return owner === Owner.scan;
}
