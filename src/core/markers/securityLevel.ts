import type { MarkerDraft } from './marker';

/** The lowest score of each level, as CVSS has them. */
const LEVELS = [
  ['critical', 9],
  ['high', 7],
  ['medium', 4],
  ['low', 0.1],
] as const;

export function securitySeverityOf({ attributes: { securitySeverity } }: MarkerDraft): number | undefined {
  return typeof securitySeverity === 'number' ? securitySeverity : undefined;
}

export function securityLevelOf(marker: MarkerDraft): string | undefined {
  const score = securitySeverityOf(marker) ?? 0;
  return LEVELS.find(([, lowest]) => score >= lowest)?.[0];
}
