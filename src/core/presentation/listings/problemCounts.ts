import { isMirrored, Owner, type Marker } from '../../model/markers/marker';
import { counted, formatNumber } from '../../model/text/wording';
import type { Registry } from '../../registry/registry';
import { isMereHint } from '../../sources/tools/duplicateProblems';
import { isHidden } from '../../views/suppression';

/** Why only one of VS Code and the Problems view counts a problem, or `both`. */
export type CountCategory = 'both' | 'hidden' | 'kept' | 'hint' | 'underHint';

/** Undefined for a marker that neither counts. */
export function countCategoryOf(marker: Marker, registry: Registry): CountCategory | undefined {
  if (!registry.types.isSubtype(marker.type, 'problem')) return undefined;
  const isKept = marker.owner === Owner.checked && marker.details?.foundAt !== undefined;
  const isHint = marker.attributes.severity === 'hint';
  if (isHidden(marker, registry)) return isMirrored(marker) && !isKept && !isHint ? 'hidden' : undefined;
  if (isHint) return isMereHint(marker) ? 'hint' : 'underHint';
  return isKept ? 'kept' : 'both';
}

export interface ProblemCounts {
  readonly byCategory: Readonly<Record<CountCategory, number>>;
  /** How many problems the Problems view includes. `shown` is how many of them pass its filters. */
  readonly included: number;
  readonly shown: number;
  readonly showsHints: boolean;
  /** VS Code's own count. */
  readonly theirs: number;
}

/** Lines that say why VS Code's count of problems is not ours. None if they agree. */
export function explainDifference({ byCategory, included, shown, showsHints, theirs }: ProblemCounts): string[] {
  if (shown === theirs) return [];
  const { both, hidden, kept } = byCategory;
  const hints = byCategory.underHint + (showsHints ? byCategory.hint : 0);
  const unknown = theirs - both - hidden;
  const reasons: [count: number, why: string][] = [
    [included - shown, 'hidden here by filters or the search'],
    [hidden, 'suppressed or in the baseline, which VS Code cannot hide'],
    [kept, 'from Check Files, in files that are now closed'],
    [hints, 'hints, which VS Code does not count'],
    [included - both - kept - hints, 'suppressed or unplaced, but listed here'],
    [unknown, 'in deleted files, or reported under two names of one file'],
    [-unknown, 'in closed notebooks, or past VS Code’s limit of 1,000 a file'],
  ];
  const lines = reasons.filter(([count]) => count > 0).map(([count, why]) => `• ${formatNumber(count)} ${why}`);
  return [`VS Code counts ${counted(theirs, 'problem')}. The difference:`, ...lines];
}
