import { isMirrored, Owner, type Marker } from '../markers/marker';
import type { Registry } from '../registry/registry';
import { counted, formatNumber } from '../text/wording';
import { isMereHint } from '../tools/twins';
import { isHidden } from '../views/suppression';

/** Why only one of VS Code and the Problems view counts a problem, or `both`. */
export type Standing = 'both' | 'hidden' | 'kept' | 'hint' | 'underHint';

/** Undefined for a marker that neither counts. */
export function standingOf(marker: Marker, registry: Registry): Standing | undefined {
  if (!registry.types.isSubtype(marker.type, 'problem')) return undefined;
  const isKept = marker.owner === Owner.checked && marker.details?.foundAt !== undefined;
  const isHint = marker.attributes.severity === 'hint';
  if (isHidden(marker, registry)) return isMirrored(marker) && !isKept && !isHint ? 'hidden' : undefined;
  if (isHint) return isMereHint(marker) ? 'hint' : 'underHint';
  return isKept ? 'kept' : 'both';
}

export interface Counts {
  readonly byCategory: Readonly<Record<Standing, number>>;
  /** How many problems the Problems view includes. `shown` is how many of them pass its filters. */
  readonly included: number;
  readonly shown: number;
  readonly showsHints: boolean;
  /** VS Code's own count. */
  readonly theirs: number;
}

/** Lines that say why VS Code's count of problems is not ours. None if they agree. */
export function explainDifference({ byCategory, included, shown, showsHints, theirs }: Counts): string[] {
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
