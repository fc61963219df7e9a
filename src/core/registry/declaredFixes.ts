import { listOf } from '../collections';
import { Owner, type Marker } from '../model/markers/marker';
import { declaredRuleOf } from '../sources/rules/resolveRules';
import type { Registry } from './registry';

/** The labels of the fixes that a marker's rule declares. */
export function ruleFixesOf(marker: Marker, { rules, folders }: Registry): string[] {
  return listOf(declaredRuleOf(marker, rules, folders)?.fix).map(({ label }) => label);
}

/** No language extension can fix the problems that we find ourselves, so those have only declared fixes. */
export function mayHaveFix(marker: Marker, registry: Registry): boolean {
  if (marker.owner !== Owner.scan && marker.owner !== Owner.config) return true;
  return (
    ruleFixesOf(marker, registry).length > 0 || registry.resolutionGenerators.some(({ matches }) => matches(marker))
  );
}
