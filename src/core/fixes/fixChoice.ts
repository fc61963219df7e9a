import type { CheckDeclaration } from '../declarations/checkSchema';
import type { Marker, Safety } from '../model/markers/marker';
import { toolWithId } from '../sources/tools/catalog';
import { fixabilityOf, type ReportedFinding, type ReportedFix } from '../sources/tools/importedReport';
import { pickLike, shapeOf, type Titled } from './actionTitles';
import { ruleCodeOf } from './toolSandbox';

/** A problem that a tool reports. Its marker may come from the tool or from a language server. */
export interface ToolProblem {
  readonly marker: Marker;
  /** The file's absolute path. */
  readonly path: string;
  /** Has the marker's current range. */
  readonly finding: ReportedFinding;
}

/** What the user has asked for. */
export interface RequestedFixes {
  readonly wanted: ReadonlySet<string>;
  /** Whether a problem must stay even if one edit would fix it along with a wanted one. */
  readonly mustStay: (marker: Marker) => boolean;
  /** The safety level for rules that have no problem yet, but get one from another fix. */
  readonly others?: Safety | undefined;
  /** The label of a suggestion. If set, similar suggestions are applied instead of the tool's own fixes. */
  readonly suggestion?: string | undefined;
}

/** Which of one tool's fixes to make. With `unsafe`, a rule gets its safe fixes too. */
export interface FixChoice extends Pick<RequestedFixes, 'others' | 'suggestion'> {
  readonly rules: ReadonlyMap<string, Safety | undefined>;
}

export function choiceOf(problems: readonly ToolProblem[], { wanted, others, suggestion }: RequestedFixes): FixChoice {
  const rules = new Map<string, Safety | undefined>();
  for (const { marker, finding } of problems) {
    const [code, fixability] = [ruleCodeOf(finding), fixabilityOf(finding)];
    if (fixability === undefined) continue;
    if (wanted.has(marker.id)) rules.set(code, [others, rules.get(code)].includes('unsafe') ? 'unsafe' : fixability);
    else if (!rules.has(code) && (fixability === 'safe' || others === 'unsafe')) rules.set(code, undefined);
  }
  return { rules, others, suggestion };
}

export function levelOf({ rules, others }: FixChoice, code: string): Safety | undefined {
  return rules.has(code) ? rules.get(code) : others;
}

export function chosenFixOf(finding: ReportedFinding, choice: FixChoice): ReportedFix | undefined {
  const level = levelOf(choice, ruleCodeOf(finding));
  if (level === undefined) return undefined;
  if (choice.suggestion !== undefined) return suggestionLike(finding, choice.suggestion);
  const fix = mainFixOf(finding);
  return level === 'unsafe' || fix?.safety === 'safe' ? fix : undefined;
}

/** The fix that needs no choosing: the one that the tool's fixer makes, or else the only suggestion. */
export function mainFixOf({ fixes = [] }: ReportedFinding): ReportedFix | undefined {
  const usable = fixes.filter(({ refusal }) => refusal === undefined);
  const own = usable.find(({ safety }) => safety === 'safe') ?? usable.find(({ safety }) => safety);
  return own ?? (usable.length === 1 ? usable[0] : undefined);
}

/** A finding's fixes, except the one that the tool's fixer makes. */
export function suggestionsOf(finding: ReportedFinding): (Titled & { readonly fix: ReportedFix })[] {
  return (finding.fixes ?? [])
    .filter((fix) => !fix.safety || fix !== mainFixOf(finding))
    .map((fix) => ({ fix, title: fix.label, shape: shapeOf(fix.label, '') }));
}

export function suggestionLike(finding: ReportedFinding, label: string): ReportedFix | undefined {
  const like = pickLike(suggestionsOf(finding), { title: label, shape: shapeOf(label, '') });
  return typeof like === 'string' ? undefined : like.fix;
}

interface FixerRun {
  readonly options: readonly string[];
  /** If set, the run gets only the files that have a problem with this code. */
  readonly code?: string;
}

/**
 * The runs of a tool's own fixer. Unsafe fixes are all or nothing, so they may need a run of their own.
 * @param reported the codes in the files, for a fixer that can only be told what to leave out
 */
export function fixerRunsOf(check: CheckDeclaration, choice: FixChoice, reported: readonly string[]): FixerRun[] {
  const { only, except, unsafe } = check.fix ?? {};
  const { ruleNameOf: nameOf = String, onlyTurnsOn } = toolWithId(check.tool) ?? {};
  const repeat = (options: readonly string[] = [], codes: readonly string[]): string[] =>
    codes.flatMap((code) => options.map((option) => option.replaceAll('${rule}', () => nameOf(code))));
  const codes = [...new Set([...choice.rules.keys(), ...reported])];
  const runFor = (admits: (level: Safety | undefined) => boolean, more: readonly string[] = []): FixerRun[] => {
    const admitted = codes.filter((code) => admits(levelOf(choice, code)));
    if (only && !admits(choice.others)) {
      if (onlyTurnsOn) return admitted.map((code) => ({ options: [...repeat(only, [code]), ...more], code }));
      // With no rule named, the fixer would take them all.
      return admitted.length > 0 ? [{ options: [...repeat(only, admitted), ...more] }] : [];
    }
    const left = codes.filter((code) => !admitted.includes(code) && (code !== '' || only !== undefined));
    return [{ options: [...repeat(except, left), ...more] }];
  };
  const levels = new Set([choice.others, ...choice.rules.values()]);
  const isUnsafe = unsafe !== undefined && levels.has('unsafe');
  return [
    ...(isUnsafe ? runFor((level) => level === 'unsafe', unsafe) : []),
    ...(!isUnsafe || levels.has('safe') ? runFor((level) => level !== undefined) : []),
  ];
}
