import type { RuleText } from '../../model/markers/marker';
import type { ReportedFinding } from './importedReport';

// Many findings share a rule's text. When they are sent or stored, only the first of them carries it.

export interface PackedFinding extends ReportedFinding {
  readonly ruleKey?: number;
}

/** Gives a function for the findings of one stream, which must be unpacked in the same order. */
export function rulePacker(): (finding: ReportedFinding) => PackedFinding {
  const keys = new Map<RuleText, number>();
  return (finding) => {
    if (!finding.rule) return finding;
    const { rule, ...rest } = finding;
    const known = keys.get(rule);
    if (known !== undefined) return { ...rest, ruleKey: known };
    keys.set(rule, keys.size);
    return { ...finding, ruleKey: keys.size - 1 };
  };
}

export function ruleUnpacker(): (finding: PackedFinding) => ReportedFinding {
  const rules = new Map<number, RuleText>();
  return (packed) => {
    if (packed.ruleKey === undefined) return packed;
    const { ruleKey, ...finding } = packed;
    if (finding.rule) rules.set(ruleKey, finding.rule);
    return { ...finding, rule: rules.get(ruleKey) };
  };
}
