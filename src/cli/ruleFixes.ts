// The fixes of the rules in markers.json.
import { lookUp } from '../core/listings/plan';
import { isNotebookPath } from '../core/markers/cells';
import type { Finding, Fix } from '../core/markers/finding';
import { attributeText, type Marker } from '../core/markers/marker';
import { MAX_MATCHES } from '../core/rules/matching';
import { formatNumber } from '../core/text/wording';
import { fixCells, fixInRounds, type FixedFile } from './fixRounds';
import type { Project } from './project';
import type { ProjectConfig } from './projectConfig';

export const OVERLAPPING = 'The fixes overlap others.';
export const CUT_OFF = `A rule still has more than ${formatNumber(MAX_MATCHES)} matches.`;

/** The label of the fix to apply, by the id of its rule. */
export type RuleChoices = ReadonlyMap<string | undefined, string>;

/** @param ids default: all rules */
export function ruleChoicesOf(
  { spec }: ProjectConfig,
  ids: readonly string[] | undefined,
  wanted: string | undefined,
): RuleChoices {
  const all = new Map(spec.plan.rules.map((rule) => [rule.id, rule]));
  const named = ids?.map((id) => lookUp('rule', all, id));
  const unfixable = named?.find(({ fixes }) => fixes.length === 0);
  if (unfixable) throw new Error(`The rule "${unfixable.id}" has no fix.`);

  const rules = named ?? [...all.values()];
  if (wanted !== undefined)
    lookUp('fix', new Map(rules.flatMap(({ fixes }) => fixes.map((one) => [one.label, one]))), wanted);
  return new Map(
    rules.flatMap(({ id, fixes }) => {
      const chosen = fixes.find(({ label }) => label === (wanted ?? label));
      return chosen ? [[id, chosen.label]] : [];
    }),
  );
}

export function labelOf(marker: Marker, { registry }: Project, choices: RuleChoices): string | undefined {
  return registry.suppressionOf(marker) ? undefined : choices.get(attributeText(marker, 'code'));
}

/**
 * Fixes the text of the file that `example` is in. The rules run again first, so no edit is stale.
 * @param kept the matches that must not be fixed
 */
export function fixByRules(
  project: Project,
  example: Marker,
  text: string,
  choices: RuleChoices,
  kept: readonly Marker[] = [],
): Promise<FixedFile> {
  const { path } = project.registry.folders.placeOf(example.resource);
  const fixOf = (finding: Finding): Fix | undefined => {
    const wanted = labelOf({ ...example, ...finding }, project, choices);
    return finding.fixes?.find(({ label }) => label === wanted);
  };
  const fixAll = isNotebookPath(path) ? fixCells : fixInRounds;
  return fixAll(text, (now) => project.findingsIn(path, now), fixOf, kept);
}
