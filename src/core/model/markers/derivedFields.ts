import { attributeText, type Marker, type MarkerDraft } from './marker';
import { cellOf } from './notebookCells';

/** "line 3", or in a notebook "cell 2, line 3". Empty for a whole file. */
export function lineOf({ resource, range }: Pick<Marker, 'resource' | 'range'>): string {
  const cell = cellOf(resource);
  const line = range ? `line ${range.startLine + 1}` : '';
  return cell === undefined ? line : `cell ${cell}${line && ', '}${line}`;
}

/** An attribute cannot hold a list, so `tags` has commas between them. */
export function tagListOf(marker: MarkerDraft): string[] {
  return (attributeText(marker, 'tags') ?? '').split(',').flatMap((tag) => tag.trim() || []);
}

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
