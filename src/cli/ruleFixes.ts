// The fixes of the rules in markers.json.
import { groupBy } from '../core/collections';
import { fixText, type FixedText } from '../core/fixes/ruleFixText';
import { followFindings } from '../core/fixes/toolSandbox';
import { attributeText, type Finding, type Fix, type Marker } from '../core/model/markers/marker';
import { cellOf, isNotebookPath } from '../core/model/markers/notebookCells';
import { withSources } from '../core/model/notebooks/cellSources';
import { cellsOf, notebookOf } from '../core/model/notebooks/ipynb';
import { LineIndex } from '../core/model/text/lines';
import { formatNumber } from '../core/model/text/wording';
import { lookUp } from '../core/presentation/listings/viewPlan';
import { MAX_MATCHES } from '../core/sources/rules/matching';
import type { CliProject } from './project';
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

export function labelOf(marker: Marker, { registry }: CliProject, choices: RuleChoices): string | undefined {
  return registry.suppressionOf(marker) ? undefined : choices.get(attributeText(marker, 'code'));
}

/**
 * Fixes the text of the file that `example` is in. The rules run again first, so no edit is stale.
 * @param kept the matches that must not be fixed
 */
export function fixByRules(
  project: CliProject,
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

const MAX_ROUNDS = 100;

export interface FixedFile extends FixedText {
  /** Some matches were never reached, because the unfixed ones before them fill the scan's limit. */
  readonly isCutOff: boolean;
}

/**
 * A scan returns a limited number of matches per rule, so each round fixes up to that limit and the next resumes there.
 * @param kept the matches in the original that must not be fixed
 */
async function fixInRounds(
  original: string,
  scanAll: (text: string) => Promise<readonly Finding[]>,
  chosenFixOf: (finding: Finding) => Fix | undefined,
  kept: readonly Marker[] = [],
): Promise<FixedFile> {
  const staying = new WeakSet<Finding>();
  const scan = async (text: string): Promise<readonly Finding[]> => {
    const findings = await scanAll(text);
    for (const finding of followFindings([original, kept], [text, findings]).values()) staying.add(finding);
    return findings;
  };
  const fixOf = (finding: Finding): Fix | undefined => (staying.has(finding) ? undefined : chosenFixOf(finding));
  const total = { text: original, fixed: 0, overlapping: 0 };
  for (let round = 1, from = 0; ; round++) {
    const { text } = total;
    const findings = await scan(text);
    const cut = cutOffOf(text, findings, fixOf);
    const isLast = cut === undefined || cut <= from || round === MAX_ROUNDS;
    // Edits before the cut do not change its distance from the end.
    const rest = isLast ? -Infinity : text.length - cut;
    const scanPart = async (current: string): Promise<Finding[]> => {
      const index = new LineIndex(current);
      return (current === text ? findings : await scan(current)).filter(
        (finding) => !isBefore(finding, from, index) && isBefore(finding, current.length - rest, index),
      );
    };
    const part = await fixText(text, scanPart, fixOf);
    total.text = part.text;
    total.fixed += part.fixed;
    total.overlapping += part.overlapping;
    if (isLast) return { ...total, isCutOff: cut !== undefined };
    from = part.text.length - rest;
  }
}

/** Fixes each cell of a notebook as a text of its own. */
async function fixCells(...[original, scan, fixOf, kept = []]: Parameters<typeof fixInRounds>): Promise<FixedFile> {
  const due = new Set((await scan(original)).filter(fixOf).map(({ cell }) => cell));
  const total = { fixed: 0, overlapping: 0, isCutOff: false };
  const sources = new Map<number, string>();
  for (const [index, { source, language }] of (cellsOf(original) ?? []).entries()) {
    if (!due.has(index + 1)) continue;
    const inCell = kept.filter(({ resource }) => cellOf(resource) === index + 1);
    const part = await fixInRounds(source, (text) => scan(notebookOf([{ source: text, language }])), fixOf, inCell);
    if (part.text !== source) sources.set(index + 1, part.text);
    total.fixed += part.fixed;
    total.overlapping += part.overlapping;
    total.isCutOff ||= part.isCutOff;
  }
  return { ...total, text: withSources(original, sources) };
}

/** The offset at which a rule being fixed first hit its limit of matches. Undefined if none did. */
function cutOffOf(
  text: string,
  findings: readonly Finding[],
  fixOf: (finding: Finding) => Fix | undefined,
): number | undefined {
  const byRule = groupBy(findings, ({ attributes }) => attributes.code);
  // The notice that a rule has more is the only problem without a code.
  if (!byRule.get(undefined)?.some(({ type }) => type === 'problem')) return undefined;
  const index = new LineIndex(text);
  const cuts = [...byRule.values()]
    .filter((matches) => matches.length === MAX_MATCHES && matches.some(fixOf))
    .flatMap((matches) => matches.at(-1)?.range ?? [])
    .map(({ startLine, startColumn }) => index.offsetAt(startLine, startColumn));
  return cuts.length > 0 ? Math.min(...cuts) : undefined;
}

function isBefore({ range }: Finding, offset: number, index: LineIndex): boolean {
  return (
    range !== undefined &&
    index.offsetAt(range.startLine, range.startColumn) < offset &&
    index.offsetAt(range.endLine, range.endColumn) <= offset
  );
}
