// Works out the fixes, and writes nothing.
import { groupBy } from '../../core/collections';
import { fixWithTools } from '../../core/fixes/toolFixes';
import { Owner, type Marker, type Safety } from '../../core/markers/marker';
import { messageOf } from '../../core/unknowns';
import { versionsOf } from '../../node/tools/givenFiles';
import { Failure } from '../command';
import { resourceOfPath, type Project } from '../project';
import { CUT_OFF, fixByRules, type RuleChoices } from '../ruleFixes';
import { markedTextOf } from '../textFile';
import type { Draft, Drafts } from './drafts';
import type { ToolRun } from './toolRuns';

export async function applyRuleFixes(project: Project, drafts: Drafts, choices: RuleChoices): Promise<void> {
  for (const draft of drafts.all) {
    const { path, file, problems } = draft;
    const example = [...problems].find(isRuleMatch);
    if (!example) continue;
    const matches = project.store.find({ resource: resourceOfPath(project, path) }).filter(isRuleMatch);
    const kept = matches.filter((marker) => !problems.has(marker));
    try {
      const { text, isCutOff } = await fixByRules(project, example, file.text, choices, kept);
      draft.text = markedTextOf({ byteOrderMark: file.byteOrderMark, text });
      if (isCutOff) drafts.skip(path, example, CUT_OFF);
    } catch (error) {
      if (error instanceof Failure) throw error;
      drafts.abandon(draft, messageOf(error));
    }
  }
}

/**
 * Gives a sentence for each tool that broke.
 * @param mustStay as in `FixWish`
 */
export async function applyToolFixes(
  runs: readonly ToolRun[],
  drafts: Drafts,
  others: Safety | undefined,
  mustStay: (marker: Marker) => boolean,
): Promise<readonly string[]> {
  await skipMisread(runs, drafts);
  const files = new Map(drafts.all.filter(({ file }) => file.isUtf8).map((draft) => [draft.path, draft]));
  const work = runs.flatMap(({ tool, problems }) => (tool?.check.fix ? { tool, problems } : []));
  const wanted = new Set([...files.values()].flatMap(({ problems }) => [...problems].map(({ id }) => id)));
  const textsOf = (key: 'before' | 'text') => new Map([...files].map(([path, draft]) => [path, draft[key]]));

  const fixed = await fixWithTools(work, { wanted, mustStay, others }, textsOf('before'), textsOf('text'));
  for (const [path, draft] of files) {
    draft.text = fixed.texts.get(path) ?? draft.text;
    for (const problem of draft.problems) {
      const reason = fixed.refused.get(problem.id);
      if (reason !== undefined) drafts.skip(path, problem, reason);
    }
  }
  return fixed.failures;
}

/** A tool's findings are worth nothing if it saw another text than the draft's. */
async function skipMisread(runs: readonly ToolRun[], drafts: Drafts): Promise<void> {
  const versions = await versionsOf(drafts.all.map(({ path }) => path));
  const runOf = groupBy(runs, ({ problems }) => problems[0]?.marker.owner);
  const reasonFor = ({ path, file }: Draft, { owner }: Marker): string | undefined => {
    if (!file.isUtf8) return `It is in ${file.charset}, and the tools read UTF-8.`;
    const seen = runOf.get(owner)?.[0]?.run.versions.get(path);
    return seen === undefined || seen === versions.get(path) ? undefined : 'It has changed in the meantime.';
  };
  for (const draft of drafts.all) {
    for (const problem of draft.problems) {
      const reason = isRuleMatch(problem) ? undefined : reasonFor(draft, problem);
      if (reason !== undefined) drafts.skip(draft.path, problem, reason);
    }
  }
}

export function isRuleMatch({ owner }: Marker): boolean {
  return owner === Owner.scan;
}
